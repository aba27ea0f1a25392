// Draws docs/methods/speech.png: the speakers of `film`, for speech over rain. Run it with `npx tsx` after a build.

import { join } from 'node:path';
import { ROOT } from '../../bundle/project.ts';
import { bounce, ffmpeg, temporaryFolder, writeWav } from '../support/files.ts';
import { padded, panned, plus, RATE } from '../support/signals.ts';
import { speech } from './material.ts';
import { rainBed } from './parts.ts';

const SPECTRUM = 'showspectrumpic=s=256x128:legend=0:color=magma:drange=60:limit=-35:win_func=hann';
const PALETTE = 'split[image][copy];[copy]palettegen=max_colors=24[palette];[image][palette]paletteuse=dither=none';

const folder = temporaryFolder((remove) => process.on('exit', remove));
const voice = panned(padded([speech().subarray(0, 3 * RATE)], RATE, 0)[0], 45);
const rain = rainBed(voice[0].length, 0);
const mix = voice.map((side, i) => plus(side, rain[i], 10 ** (-18 / 20)));
const [L, R, C, LFE, Ls, Rs] = bounce(folder, mix, ['--preset', 'film']);

const shown = [L, C, R, Ls, LFE, Rs];
const inputs = shown.flatMap((signal, i) => ['-i', writeWav(join(folder, `${i}.wav`), [signal])]);
const panels = shown.map((_, i) => `[${i}]aresample=10000,${SPECTRUM},pad=iw+4:ih+4:2:2:gray[panel${i}];`);
const grid = `${shown.map((_, i) => `[panel${i}]`).join('')}xstack=inputs=6:grid=3x2`;
const image = join(ROOT, 'docs', 'methods', 'speech.png');
ffmpeg([...inputs, '-filter_complex', `${panels.join('')}${grid},${PALETTE}`, '-y', image]);
