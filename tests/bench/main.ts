// `npm run bench [-- SECTION...]`: the figures in docs/measurements.md and docs/speed.md. `quick` gives the README's.

import { cpus } from 'node:os';
import { loadAddon } from '../../cli/native/addon.ts';
import { printTable } from '../../cli/terminal/messages.ts';
import { ffmpeg, temporaryFolder } from '../support/files.ts';
import { accuracyRows } from './accuracy.ts';
import { bounceRows, deliveryRows, mainBounceRows, presetRows, tuningRows } from './command.ts';
import { deadlineRows } from './deadlines.ts';
import { ceilingRows, gateRows } from './delivery.ts';
import { dialogueRows } from './dialogue.ts';
import { editorRows } from './editor.ts';
import { fadingRows, memoryRows } from './endurance.ts';
import { fiveSourceRows, loneSourceRows } from './matrix.ts';
import { stemRows, talkRows } from './parts.ts';
import { blockRows, interpreterRows, pacingRows } from './plugin.ts';
import { caseRows, mainQualityRows, otherMusicRows, qualityRows } from './quality.ts';
import { repairRows, skewRows } from './repair.ts';
import { delayRows, diffusionRows, foldRows } from './space.ts';
import { videoRows } from './video.ts';
import { windowsRows } from './windows.ts';

const SECTIONS = {
  bounce: ['A bounce of five minutes of 24-bit music, at 48 kHz unless it says otherwise', bounceRows],
  delivery: ['Whole deliveries to 5.1, of that music unless it says otherwise', deliveryRows],
  presets: ['Each preset and latency, to 5.1: times as fast as surround', presetRows],
  blocks: ['The CLAP at 7.1.4, by preset and block size: times as fast as surround to 7.1', blockRows],
  deadlines: ['The plugins at 7.1.4 in real time, in blocks of 64 frames: shares of the deadline', deadlineRows],
  pacing: ["The CLAP's time at 7.1.4 in real time, in blocks of 64 frames, against its time flat out", pacingRows],
  interpreter: ["The interpreter's share of the script's time", interpreterRows],
  windows: ["The Windows CLAP's time at 7.1.4 under Wine, against Linux's", windowsRows],
  editor: ['The open editor at 7.1.4, while music plays', editorRows],
  memory: ["The plugins' memory", memoryRows],
  fading: ['The time for input that fades through the subnormal numbers, against loud input', fadingRows],
  quality: ['Quality, default preset', qualityRows],
  music: ['Quality at 5.1 on other music, with two voices: Upstage (surround)', otherMusicRows],
  dialogue: ['Dialogue on unheard talkers and music, at 5.1', dialogueRows],
  background: ['The background under a voice, at 5.1', talkRows],
  stems: ['The parts of songs and bands, at 5.1', stemRows],
  repair: ['The repair in a plugin', repairRows],
  skew: ["A skewed voice's share in the surrounds above 3 kHz, in dB, with repair off", skewRows],
  matrix: ['Five unrelated sources in Lt/Rt: SI-SDR of each speaker, in dB', fiveSourceRows],
  channels: ['Lt/Rt: the worst of three mixes, with either encoder, in dB', loneSourceRows],
  fold: ['Loudness at other fold-down levels, in LU against the default', foldRows],
  delay: ['What a delay costs in L and R', delayRows],
  diffusion: ['Diffusion on music at 7.1.4', diffusionRows],
  cases: ['Hard cases, default preset', caseRows],
  accuracy: ["Accuracy of the offline commands, by FFmpeg's meters", accuracyRows],
  video: ['A video to 5.1 in Matroska, by its length', videoRows],
  gate: ['The dialogue gate on unheard talkers; the error is against the loudness of the talk alone', gateRows],
  ceiling: ["How far FFmpeg's meter finds a true peak over the limiter's ceiling", ceilingRows],
  tune: ['Tuning five minutes of mono', tuningRows],
};

const QUICK = [
  ['Quality, default preset', mainQualityRows],
  SECTIONS.dialogue,
  SECTIONS.background,
  SECTIONS.stems,
  [SECTIONS.bounce[0], mainBounceRows],
];

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = wanted.find((name) => name !== 'quick' && !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section "${unknown}". Choose from quick, ${Object.keys(SECTIONS).join(', ')}.`);
  process.exit(1);
}

const folder = temporaryFolder((remove) => process.on('exit', remove));
const [peer] = /version \S+/.exec(ffmpeg(['-version']).toString());
console.log(`\n${cpus()[0].model}, ${loadAddon().instructionSet} kernels, Node ${process.version}, FFmpeg ${peer}`);
for (const name of wanted) {
  for (const [title, rowsOf] of name === 'quick' ? QUICK : [SECTIONS[name]]) {
    console.log(`\n${name}: ${title}\n`);
    printTable(await rowsOf(folder));
  }
}
