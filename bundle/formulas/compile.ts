// Finds the formulas of a file, and compiles each to its terms.

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { traverseFast } from '@babel/types';
import { ROOT } from '../project.ts';
import { declarerOf } from './declarers.ts';
import { Argument, Scope, type Value } from './evaluate.ts';
import { type Definition, Source } from './sources.ts';
import { type Compiled, inOrder, spell } from './terms.ts';

/** As in plugin-host/kernels/kernels.h. */
const MOST_ARGUMENTS = 32;

function resultsOf(value: Value, definition: Definition, path: readonly string[] = []): Compiled['results'] {
  if (value.kind === 'record') {
    return [...value.fields].flatMap(([name, field]) => resultsOf(field, definition, [...path, name]));
  }
  if (value.kind === 'argument' && value.fields.size === 0) return [{ path, term: value.asNumber }];
  if (value.kind !== 'argument' && value.kind !== 'function' && value.type === 'number') return [{ path, term: value }];
  return definition.source.refuse(definition.node, 'a formula must give numbers, each of them spelled out');
}

function compile(definition: Definition): Compiled {
  const { source, name, node } = definition;
  const scope = new Scope(source);
  const body = scope.evaluate(node);
  if (body.kind !== 'function') return source.refuse(node, 'a formula must be made of a function');
  const parameters = body.node.params.map((_, place) => new Argument([`${place}`]));
  const results = resultsOf(scope.apply(body, parameters, node), definition);
  const terms = [...inOrder(results.map(({ term }) => term))];
  const inputs = terms.filter((term) => term.kind === 'input');
  const steps = terms.filter((term) => term.kind === 'step');
  const summed = declarerOf(source, node) === 'sum';
  if (results.length === 0 || inputs.length === 0) source.refuse(node, 'a formula needs an input and a result');
  if (results.length + inputs.length + Number(summed) > MOST_ARGUMENTS) {
    source.refuse(node, `a formula may have ${MOST_ARGUMENTS} inputs and results in all`);
  }
  const arithmetic = spell({ inputs, steps, results }, 'javascript', ({ value }) => `${value}`);
  const digest = createHash('sha256').update(JSON.stringify([summed, arithmetic]));
  const kernel = `${name}_${digest.digest('hex').slice(0, 6)}`;
  return { name, kernel, summed, parameterCount: parameters.length, inputs, steps, results };
}

/** Throws an error with the file, the line and the reason for whatever it can't compile. */
export function formulasIn(path: string): Compiled[] {
  if (!/\/formula\.ts['"]/.test(readFileSync(path, 'utf8'))) return [];
  const source = Source.at(path);
  const declared = [...source.definitions.values()].filter(({ node }) => declarerOf(source, node));
  traverseFast(source.program, (node) => {
    if (declarerOf(source, node) && !declared.some((definition) => definition.node === node)) {
      source.refuse(node, 'a formula must be the value of a `const` at the top of its file');
    }
  });
  return declared.map(compile);
}

/** The files whose formulas are compiled. */
export function isDspFile(path: string): boolean {
  return path.endsWith('.ts') && join(path).startsWith(join(ROOT, 'dsp-ts', '/'));
}

export function dspFiles(): string[] {
  const names = readdirSync(join(ROOT, 'dsp-ts'), { recursive: true, encoding: 'utf8' });
  return names
    .map((name) => join(ROOT, 'dsp-ts', name))
    .filter(isDspFile)
    .sort();
}
