import type { Context } from './context.ts';

/**
 * Speeds up a function that makes the same kernel calls in block after block. The calls are recorded, and replayed for
 * as long as the arguments stay the same. That about halves the cost of the chain in QuickJS.
 *
 * So `body` must do its work through kernels alone (no `set` or `fill`), call no other routine, and take whatever can
 * change its calls as an argument. What the arrays hold may change freely.
 */
export function routine<A = void, B = void, C = void>(
  { tapes }: Pick<Context, 'tapes'>,
  body: (a: A, b: B, c: C) => void,
): (a: A, b: B, c: C) => void {
  if (!tapes) return body;
  const tape = tapes.create();
  let recorded = false;
  let lastA: A;
  let lastB: B;
  let lastC: C;
  return (a, b, c) => {
    if (recorded && a === lastA && b === lastB && c === lastC) {
      tapes.play(tape);
      return;
    }
    tapes.record(tape);
    body(a, b, c);
    tapes.stop();
    recorded = true;
    lastA = a;
    lastB = b;
    lastC = c;
  };
}
