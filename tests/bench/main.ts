// `npm run bench`: the figures in docs/measurements.md.

import { cpus } from 'node:os';
import { loadAddon } from '../../cli/native/addon.ts';
import { printTable } from '../../cli/terminal/messages.ts';
import { ffmpeg, temporaryFolder } from '../support/files.ts';
import { accuracyRows } from './accuracy.ts';
import { writeSong } from './contest.ts';
import { qualityRows } from './quality.ts';
import { bounceRows, tuningRows } from './speed.ts';

const folder = temporaryFolder((remove) => process.on('exit', remove));
const [peer] = /version \S+/.exec(ffmpeg(['-version']).toString());
console.log(`\n${cpus()[0].model}, ${loadAddon().instructionSet} kernels, Node ${process.version}, FFmpeg ${peer}`);

console.log('\nQuality, default preset\n');
printTable(qualityRows(folder));

console.log("\nAccuracy of the offline commands, by FFmpeg's meters\n");
printTable(accuracyRows(folder));

console.log('\nCPU time and peak memory for five minutes of 48 kHz, 24-bit music\n');
const song = writeSong(folder);
printTable(bounceRows(folder, song));
console.log();
printTable(tuningRows(folder, song));
