// Speech and music from Debian's packages.

import { readdirSync } from 'node:fs';
import { ffmpeg, filesOfPackage, probe, splitChannels } from '../support/files.ts';
import { energy, RATE, scaled } from '../support/signals.ts';
import { mean } from './measures.ts';

const SPEECH_FOLDER = '/usr/share/sounds/alsa';
const EXCERPT_FRAMES = 12 * RATE;
const LEVEL = 0.05;

export const SCORED_TRACKS = [2, 11, 15, 23, 26, 30];

export const trackPath = (track) => `/usr/share/scummvm/drascula/audio/track${track}.ogg`;

export function decode(inputs, channels) {
  const format = ['-ac', String(channels), '-ar', String(RATE), '-f', 'f32le', '-'];
  return splitChannels(ffmpeg([...inputs, ...format]), channels);
}

function levelled(channels) {
  const rms = Math.sqrt(energy(...channels) / (channels.length * EXCERPT_FRAMES));
  return channels.map((channel) => scaled(channel, LEVEL / rms));
}

function spokenPhrases() {
  const names = readdirSync(SPEECH_FOLDER).filter((name) => name !== 'Noise.wav');
  return names.sort().map((name) => `${SPEECH_FOLDER}/${name}`);
}

/** The recordings, joined and looped. `format` has FFmpeg's options for files without a header. */
export function speech(paths = spokenPhrases(), format = []) {
  const inputs = paths.flatMap((path) => [...format, '-i', path]);
  const [once] = decode([...inputs, '-filter_complex', `concat=n=${paths.length}:v=0:a=1`], 1);
  return levelled([new Float32Array(EXCERPT_FRAMES).map((_, i) => once[i % once.length])])[0];
}

/** A man who reads from a novel. The recordings have an offset, which is no part of his voice. */
export function readingVoice() {
  const recorded = speech(filesOfPackage('pocketsphinx-testdata', /librivox.*\.wav$/));
  const offset = mean(recorded);
  return levelled([recorded.map((sample) => sample - offset)])[0];
}

/** Talkers that the speech model never heard: a woman who names speakers, a man who reads and one who names cards. */
export function unheardVoices() {
  const cards = filesOfPackage('pocketsphinx-testdata', /cards\/.*\.wav$/);
  return [speech(), readingVoice(), speech(cards)];
}

/** The paths of a package's stereo tracks that are long enough and not scored, evenly spread over its list. */
export function otherTracks(packageName, most = Infinity) {
  const fits = (path) => {
    const { channels, duration } = probe(path);
    return channels === 2 && duration > 45 && !SCORED_TRACKS.map(trackPath).includes(path);
  };
  const all = filesOfPackage(packageName, /\.(ogg|mp3)$/).filter(fits);
  const count = Math.min(most, all.length);
  return Array.from({ length: count }, (_, i) => all[Math.floor(((i + 0.5) * all.length) / count)]);
}

export function music(path, startSeconds = 30) {
  return levelled(
    decode(['-ss', String(startSeconds), '-t', '13', '-i', path], 2).map((channel) => channel.slice(0, EXCERPT_FRAMES)),
  );
}
