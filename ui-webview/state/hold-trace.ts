// What the correlation hold has done lately. Its time passes only while there is sound.

import { effect } from '@preact/signals';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { HOLD_GROUP } from '../../dsp-ts/settings/groups/hold.ts';
import { inUse } from './in-use.ts';

export const TRACE_SECONDS = 30;
export const TRACE_STEP_SECONDS = 0.2;

export interface HoldReading {
  readonly lambda: number;
  readonly rho: number;
  readonly correlation: number;
}

/** The newest last. Empty while the hold is off. */
export const holdTrace: HoldReading[] = [];

/** The first reading waits too, because the hold has measured nothing as it starts. */
let secondsToWait = TRACE_STEP_SECONDS;

effect(() => {
  if (inUse.value[HOLD_GROUP]) return;
  holdTrace.length = 0;
  secondsToWait = TRACE_STEP_SECONDS;
});

export function trackHold(frame: Float32Array): void {
  if (!inUse.peek()[HOLD_GROUP]) return;
  secondsToWait -= frame[FRAME.seconds];
  if (secondsToWait > 0) return;
  secondsToWait += TRACE_STEP_SECONDS;
  const [lambda, rho, correlation] = [FRAME.heldLambda, FRAME.heldRho, FRAME.heldCorrelation].map((at) => frame[at]);
  holdTrace.push({ lambda, rho, correlation });
  if (holdTrace.length > TRACE_SECONDS / TRACE_STEP_SECONDS) holdTrace.shift();
}
