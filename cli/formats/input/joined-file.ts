// Several mono files or tracks as one.

import { type AudioFile, asSource, type Opener } from './audio-file.ts';

export function joinMono(
  { warnings }: Opener,
  path: string,
  parts: readonly AudioFile[],
  labels: readonly string[] | undefined,
): AudioFile {
  const [{ sampleRateHz, metadata, stored, containerTrack, path: first }] = parts;
  const frames = Math.max(...parts.map((part) => part.frames));
  for (const part of parts) {
    if (part.channels !== 1)
      throw new Error(`${part.path} has ${part.channels} channels, and a part of ${path} must be mono`);
    if (part.sampleRateHz !== sampleRateHz) {
      throw new Error(`${part.path} is at ${part.sampleRateHz} Hz, and ${first} at ${sampleRateHz}`);
    }
    if (part.frames < frames)
      warnings.push(`${part.path} has ${part.frames} of ${frames} frames; silence fills the rest`);
  }
  return asSource({
    path,
    sampleRateHz,
    frames,
    channels: parts.length,
    channelMask: 0,
    labels,
    fine: parts.some(({ fine }) => fine),
    metadata,
    stored,
    containerTrack,
    read(channels, start) {
      for (const [i, part] of parts.entries()) part.read([channels[i]], start);
    },
  });
}
