// How far the offline commands are from their marks, by FFmpeg's meters. Each function gives one error.

import { join } from 'node:path';
import { report, writeWav } from '../support/files.ts';
import { peerCorrelation, peerLoudness } from '../support/peer-meters.ts';

export const ACCURACY_TARGETS = {
  'Tuned correlation': 0.02,
  'Recovered delay, ms': 1,
  'Wrong orientations': 0,
  'Decoded correlation': 0.05,
  'Loudness, LU': 0.1,
  'True peak, dB': 0.3,
  'Matched loudness, LU': 0.1,
};

/** With the default angles, the delay is this share of `room-time`. */
const DELAY_SHARE = (Math.sqrt(5) - 1) / 2;

export function accuracyMeters(folder) {
  const at = (name) => join(folder, name);
  const write = (command, input, output, ...args) => {
    report([command, input, at(output), '--force', ...args]);
    return at(output);
  };
  const tune = (input, ...args) => report(['tune', input, '--output', at('room.json'), '--force', ...args]);
  const inRoom = (input, preset, ...args) =>
    write('render', input, 'room.wav', '--layout', 'stereo', '--preset', preset, ...args);

  return {
    file: (name, channels, options) => writeWav(at(`${name}.wav`), channels, options),
    upmix: (input, ...args) => write('render', input, 'upmix.wav', ...args),

    tuned(mono, target) {
      tune(mono, '--correlation', String(target));
      return peerCorrelation(inRoom(mono, at('room.json'))) - target;
    },

    /** The reference is made from `other`. */
    recovered(mono, other, timeMs, swap) {
      const reference = inRoom(other, 'mono-room', '--set', `room-time=${timeMs}`, '--set', `room-swap=${swap}`);
      const { figures, parameters } = tune(mono, '--like', reference);
      const delayMs = figures['first-reflection'].reached - DELAY_SHARE * timeMs;
      return { delayMs, wrongWay: +(parameters['room-swap'] !== swap) };
    },

    decoded(stereo) {
      const rebuilt = write('decode', write('encode', stereo, 'encoded.wav'), 'decoded.wav');
      return peerCorrelation(rebuilt) - peerCorrelation(stereo);
    },

    analyzed(file) {
      const [ours, peer] = [report(['analyze', file]), peerLoudness(file)];
      return { lu: ours.integratedLufs - peer.lufs, truePeakDb: ours.truePeakDb - peer.truePeakDb };
    },

    /** To the source's loudness, or to `lufs`. */
    matched(source, layout, lufs = undefined) {
      const goal = lufs === undefined ? ['--match-loudness'] : ['--loudness', String(lufs)];
      const upmix = write('render', source, 'matched.wav', '--layout', layout, ...goal);
      return peerLoudness(upmix).lufs - (lufs ?? peerLoudness(source).lufs);
    },
  };
}
