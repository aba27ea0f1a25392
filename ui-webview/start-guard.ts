// Shows why the page didn't start. It is a script of its own, so it runs even where the editor's can't be parsed.

function show(cause: unknown): void {
  // The editor marks the body once it has been drawn.
  if (document.body.dataset.state) return;
  document.body.dataset.state = 'failed';
  const note = document.body.appendChild(document.createElement('p'));
  note.className = 'alert failure';
  note.setAttribute('role', 'alert');
  note.textContent = `The editor could not start: ${cause}\n${navigator.userAgent}`;
}

addEventListener('error', ({ error, message }) => {
  // That is only a browser's word that it will lay the page out once more.
  if (!message.startsWith('ResizeObserver loop')) show(error ?? message);
});
addEventListener('unhandledrejection', ({ reason }) => show(reason));
