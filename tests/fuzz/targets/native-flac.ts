// Our FLAC decoder, with the addon's integer loops held against their twins.

import { createRequire } from 'node:module';
import { openCoded } from '../../../cli/formats/input/coded-file.ts';
import { unlessRefused } from '../findings.ts';
import { checkOpened, fileOf, withOpener } from '../opened.ts';
import { twinned } from '../twinned-kernels.ts';

export async function fuzz(input: Buffer): Promise<void> {
  const { integerKernels } = createRequire(process.execPath)(process.env.UPSTAGE_FUZZED_ADDON as string);
  await withOpener(input, (plain) =>
    unlessRefused(input, async () => {
      const opener = { ...plain, integerKernels: twinned(integerKernels) };
      checkOpened(await openCoded(opener, 'in.flac', fileOf(input, 'in.flac'), 'FLAC'));
    }),
  );
}
