// The bridge to a plugin on Windows, through plugin-host/platform/windows/web_view.cpp.

import { inTextField } from '../typing.ts';
import type { Bridge } from './protocol.ts';

export interface WebView2 {
  postMessage(message: string): void;
}

declare global {
  interface Window {
    chrome?: { webview?: WebView2 };
  }
}

/** These keys never go to the host: modifiers, and those that the browser may use without reporting it. */
const NEVER_THE_HOSTS = /^(Shift|Control|Alt|AltGraph|Meta|Tab|Enter|Escape|Home|End|Page.+|Arrow.+)$/;

/** The host gets the space bar and the keys that the page leaves unused, except from a text field. */
function shareKeys(webview: WebView2): void {
  // In Chromium, `keyCode` is Windows' own code of the key.
  const passOn = ({ keyCode }: KeyboardEvent): void => webview.postMessage(`key ${keyCode}`);

  function onKey(event: KeyboardEvent): void {
    if (inTextField(event)) return;
    const pressed = event.type === 'keydown';
    if (event.key === ' ') {
      event.preventDefault();
      event.stopImmediatePropagation();
      if (pressed && !event.repeat) passOn(event);
    } else if (pressed && !NEVER_THE_HOSTS.test(event.key)) {
      // Decided later, once every listener has seen the event.
      setTimeout(() => event.defaultPrevented || passOn(event));
    }
  }

  addEventListener('keydown', onKey, true);
  addEventListener('keyup', onKey, true);
}

export function connectThroughWebView2(webview: WebView2): Bridge {
  shareKeys(webview);
  return {
    send: (request) => webview.postMessage(JSON.stringify(request)),
    listen(receive) {
      window.upstageReceive = receive;
    },
  };
}
