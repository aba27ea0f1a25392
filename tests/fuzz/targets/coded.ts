// Our FLAC decoder, and the walks through Ogg pages and MPEG frames, with the libraries that they feed.

import { codedFormatOf, openCoded } from '../../../cli/formats/input/coded-file.ts';
import { checkCounts, unlessRefused } from '../findings.ts';
import { checkOpened, fileOf, withOpener } from '../opened.ts';

export async function fuzz(input: Buffer): Promise<void> {
  const stored = fileOf(input, 'in.flac');
  await withOpener(input, (opener) =>
    unlessRefused(input, async () => {
      const file = await openCoded(opener, 'in.flac', stored, codedFormatOf(stored) ?? 'FLAC');
      checkOpened(file);
      for (const { start } of file.parts ?? []) checkCounts({ start });
    }),
  );
}
