// Whether a disk can hold an output, and the floats that wait for it. It is settled before the engine runs.

import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { about, causeOf } from '../../errors.ts';
import type { Job } from '../../job.ts';
import { freeBytesIn } from '../../platform/file-system/calls.ts';
import { STANDARD_STREAM } from '../../platform/file-system/names.ts';
import type { Store } from '../sound.ts';
import { FloatStore, storeBytes } from './float-store.ts';

export interface Needs {
  /** The first file to be written. The floats wait beside it. */
  readonly path: string;
  /** The least and the most that the outputs take. The size of an encoded one is known only afterwards. */
  readonly leastBytes: number;
  readonly mostBytes: number;
  /** Undefined if nothing needs to wait. */
  readonly floats?: { readonly channels: number; readonly frames: number };
}

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

/** Throws if the outputs can't fit. Gives a store for the floats, or a warning if only they can't. */
export async function findRoom(job: Job, { path, leastBytes, mostBytes, floats }: Needs): Promise<Store | undefined> {
  const piped = path === STANDARD_STREAM;
  const folder = piped ? tmpdir() : dirname(path);
  const wantedBytes = (piped ? 0 : mostBytes) + (floats ? storeBytes(floats.channels, floats.frames) : 0);
  const check = (bytes: number): void => {
    const free = freeBytesIn(folder);
    if (free < bytes) throw new Error(`no space left on device for ${megabytes(bytes)}; ${megabytes(free)} are free`);
  };
  await job.claimRoom(folder, wantedBytes);
  if (!piped) about(`cannot write ${path}`, () => check(leastBytes));
  if (!floats) return undefined;
  try {
    check(wantedBytes);
    return new FloatStore(job, folder, floats.channels, floats.frames);
  } catch (error) {
    job.warnings.push(`it was rendered more than once, as its floats can't wait in ${folder}: ${causeOf(error)}`);
    return undefined;
  }
}
