import { signal } from '@preact/signals';

const SHOWN_MS = 10_000;

/** What went wrong last, until the next try or for a while. */
export const problem = signal('');

let expiry = 0;

export function complain(text: string): void {
  problem.value = text;
  clearTimeout(expiry);
  expiry = setTimeout(() => {
    problem.value = '';
  }, SHOWN_MS);
}

export function forgetProblem(): void {
  problem.value = '';
}

/** Runs `action`, and shows what it throws after `subject`. */
export function attempt(subject: string, action: () => void): void {
  forgetProblem();
  try {
    action();
  } catch (error) {
    complain(`${subject}: ${(error as Error).message}`);
  }
}
