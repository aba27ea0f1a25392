// QuickTime's boxes, CAF's layout and Matroska's elements. FFmpeg has accepted the file by then, so nothing may throw.

import { speakersIn } from '../../../cli/formats/input/core-audio.ts';
import { channelLayoutsIn, detailsIn } from '../../../cli/formats/input/ffmpeg/structure.ts';
import { checkCounts } from '../findings.ts';
import { fileOf } from '../opened.ts';

export async function fuzz(input: Buffer): Promise<void> {
  const file = fileOf(input);
  for (const format of ['mov', 'caf', 'matroska']) {
    for (const layout of channelLayoutsIn(file, format)) checkCounts({ mask: speakersIn(layout).channelMask });
    detailsIn(file, format);
  }
}
