import { join } from 'node:path';
import type { Node } from '@babel/types';
import { ROOT } from '../project.ts';
import type { Source } from './sources.ts';

export const RUNTIME_FOLDER = join(ROOT, 'dsp-ts', 'formulas');

/** `formula` or `sum`, if the node is a call of that function. */
export function declarerOf(source: Source, node: Node): string | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'Identifier') return undefined;
  const definition = source.find(node.callee.name);
  return definition?.source.path === join(RUNTIME_FOLDER, 'formula.ts') ? definition.name : undefined;
}
