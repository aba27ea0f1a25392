// What a formula is compiled to: a graph of operations on numbers.

export type Type = 'number' | 'boolean';

export interface Operation {
  readonly takes: readonly Type[];
  readonly gives: Type;
  /** A truth value is 0 or 1 here. */
  readonly apply: (...values: number[]) => number;
  readonly javascript: (...operands: string[]) => string;
  /** On the vectors of plugin-host/kernels/maths.h. */
  readonly cpp: (...operands: string[]) => string;
}

export interface Constant {
  readonly kind: 'constant';
  readonly type: Type;
  readonly value: number;
}

/** A path is the place of an argument, and then the fields that lead to a number in it. */
export interface Input {
  readonly kind: 'input';
  readonly type: 'number';
  readonly path: readonly string[];
}

export interface Step {
  readonly kind: 'step';
  readonly type: Type;
  readonly operation: Operation;
  readonly operands: readonly Term[];
}

export type Term = Constant | Input | Step;

export interface Compiled {
  readonly name: string;
  /** The name of its native kernel. It changes with the arithmetic, so an older build's kernel is never taken for it. */
  readonly kernel: string;
  readonly summed: boolean;
  readonly parameterCount: number;
  readonly inputs: readonly Input[];
  /** Each comes after those that it needs. */
  readonly steps: readonly Step[];
  readonly results: readonly { readonly path: readonly string[]; readonly term: Term }[];
}

export const constant = (value: number, type: Type = 'number'): Constant => ({ kind: 'constant', type, value });

/** Constants are folded here, in double precision. */
export function step(operation: Operation, ...operands: Term[]): Term {
  const values = operands.flatMap((operand) => (operand.kind === 'constant' ? [operand.value] : []));
  if (values.length === operands.length) return constant(operation.apply(...values), operation.gives);
  return { kind: 'step', type: operation.gives, operation, operands };
}

/** All that these terms need, each once and after its own operands. */
export function inOrder(terms: readonly Term[], found = new Set<Term>()): Set<Term> {
  for (const term of terms) {
    if (found.has(term)) continue;
    if (term.kind === 'step') inOrder(term.operands, found);
    found.add(term);
  }
  return found;
}

/** A formula's body in one language. Its inputs are called x0, x1 and so on. */
export function spell(
  { inputs, steps, results }: Pick<Compiled, 'inputs' | 'steps' | 'results'>,
  language: 'javascript' | 'cpp',
  literal: (value: Constant) => string,
): { definitions: string[]; values: string[] } {
  const nameOf = (term: Term): string => {
    if (term.kind === 'constant') return literal(term);
    return term.kind === 'input' ? `x${inputs.indexOf(term)}` : `t${steps.indexOf(term)}`;
  };
  return {
    definitions: steps.map((each) => `${nameOf(each)} = ${each.operation[language](...each.operands.map(nameOf))}`),
    values: results.map(({ term }) => nameOf(term)),
  };
}
