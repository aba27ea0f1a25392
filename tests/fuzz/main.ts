// npm run fuzz [-- TARGET [SECONDS]]. A target stops at its first finding, and goes on from its corpus the next time.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { announce, run } from '../../bundle/project.ts';
import { FUZZ, HANG_SECONDS } from './common.ts';
import { chunkSeeds, flacSeeds, lossySeeds, nativeFlacSeeds, structureSeeds } from './file-seeds.ts';
import { integerAddon } from './integer-addon.ts';
import { jazzer } from './jazzer.ts';
import { JSON_DICTIONARY, protocolSeeds, stateSeeds } from './json-seeds.ts';
import { native } from './native.ts';
import { XML_DICTIONARY, xmlSeeds } from './xml-seeds.ts';

interface Target {
  readonly prepare: (target: string) => Promise<string[]>;
  readonly seeds: () => (Buffer | string)[];
  readonly dictionary?: readonly string[];
  readonly memoryMb?: number;
}

const TARGETS: Readonly<Record<string, Target>> = {
  chunks: { prepare: jazzer, seeds: chunkSeeds },
  structure: { prepare: jazzer, seeds: structureSeeds },
  xml: { prepare: (name) => jazzer(name, '@xmldom/xmldom'), seeds: xmlSeeds, dictionary: XML_DICTIONARY },
  state: { prepare: native, seeds: stateSeeds, dictionary: JSON_DICTIONARY },
  protocol: { prepare: native, seeds: protocolSeeds, dictionary: JSON_DICTIONARY },
  // Apart, because the lossy decoders are slow to start.
  flac: { prepare: () => jazzer('coded'), seeds: flacSeeds },
  lossy: { prepare: () => jazzer('coded'), seeds: lossySeeds },
  'native-flac': {
    prepare: async (name) => [...integerAddon(), ...(await jazzer(name))],
    seeds: nativeFlacSeeds,
    // The sanitizer pads all of Node's memory.
    memoryMb: 4000,
  },
};

const USUAL_SECONDS = '600';
const LIMITS = ['-max_len=16384', `-timeout=${HANG_SECONDS}`, '-malloc_limit_mb=128'];

const dictionaryLine = (word: string): string => `"${Buffer.from(word).toString('hex').replace(/../g, '\\x$&')}"\n`;

async function fuzzTarget(name: string, seconds: string): Promise<void> {
  const { prepare, seeds, dictionary = [], memoryMb = 1500 } = TARGETS[name];
  const folder = join(FUZZ, name);
  const [corpus, words] = [join(folder, 'corpus'), join(folder, 'dictionary')];
  mkdirSync(corpus, { recursive: true });
  for (const [i, seed] of seeds().entries()) writeFileSync(join(corpus, `seed-${i}`), seed);
  writeFileSync(words, `# For libFuzzer\n${dictionary.map(dictionaryLine).join('')}`);
  const [program, ...start] = await prepare(name);
  announce(`Fuzzing ${name} for ${seconds} s`);
  const options = [
    `-max_total_time=${seconds}`,
    `-artifact_prefix=${folder}/`,
    `-dict=${words}`,
    `-rss_limit_mb=${memoryMb}`,
  ];
  run(program, [...start, ...LIMITS, ...options, corpus]);
}

const [chosen, seconds = USUAL_SECONDS] = process.argv.slice(2);
const names = Object.keys(TARGETS);
try {
  if (chosen !== undefined && !names.includes(chosen)) throw new Error(`choose a target from ${names.join(', ')}`);
  // To libFuzzer, zero means for ever.
  if (!/^[1-9]\d*$/.test(seconds)) throw new Error(`the time is a whole number of seconds, not ${seconds}`);
  for (const name of chosen ? [chosen] : names) await fuzzTarget(name, seconds);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
