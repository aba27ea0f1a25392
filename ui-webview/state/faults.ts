// The faults of the source, as the host's last frame gave them.

import { signal } from '@preact/signals';
import { FAULTS, type Fault, type Faults } from '../../dsp-ts/faults/faults.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { values } from './values.ts';

const repair = values[parameterIndex('repair')];

export interface FaultStatus {
  readonly faults: Faults;
  /** Those that are neither found nor ruled out. */
  readonly undecided: readonly Fault[];
  /** How far down a dead side lies, or 0 if it is empty. */
  readonly faintDb: number;
  /** True until the detector has had the time to know. */
  readonly listening: boolean;
}

let latest: { frame: Float32Array; repair: number } | undefined;

/** A signal, because nothing else is drawn during a long silence. */
const listens = signal(false);

/** Silent frames count too once there has been sound, because the detector may start afresh in a pause. */
export function trackFaults(frame: Float32Array, sounds: boolean): void {
  if (sounds || latest) latest = { frame, repair: repair.peek() };
  listens.value = frame[FRAME.listensForFaults] === 1;
}

/** Undefined until there has been sound. */
export function faultStatus(): FaultStatus | undefined {
  const listening = listens.value;
  if (!latest) return undefined;
  const { frame } = latest;
  // Switching the repair starts another detector, which a stopped host doesn't run.
  const outdated = latest.repair !== repair.value;
  const entries = FAULTS.map((fault, i) => [fault, outdated ? 0 : frame[FRAME.faults + i]]);
  return {
    faults: Object.fromEntries(entries) as Faults,
    undecided: FAULTS.filter((_, i) => frame[FRAME.undecidedFaults] & (1 << i)),
    faintDb: frame[FRAME.faintSideDb],
    listening: outdated || listening,
  };
}
