// Every operation that a formula may use.

import { constant, type Operation, step, type Term, type Type } from './terms.ts';

type Apply = Operation['apply'];

function infix(sign: string, takes: Type, gives: Type, apply: Apply, cppSign = sign): [string, Operation] {
  const spelled = (operator: string) => (a: string, b: string) => `${a} ${operator} ${b}`;
  return [sign, { takes: [takes, takes], gives, apply, javascript: spelled(sign), cpp: spelled(cppSign) }];
}

export const BINARY: ReadonlyMap<string, Operation> = new Map([
  infix('+', 'number', 'number', (a, b) => a + b),
  infix('-', 'number', 'number', (a, b) => a - b),
  infix('*', 'number', 'number', (a, b) => a * b),
  infix('/', 'number', 'number', (a, b) => a / b),
  infix('<', 'number', 'boolean', (a, b) => +(a < b)),
  infix('<=', 'number', 'boolean', (a, b) => +(a <= b)),
  infix('>', 'number', 'boolean', (a, b) => +(a > b)),
  infix('>=', 'number', 'boolean', (a, b) => +(a >= b)),
  infix('===', 'number', 'boolean', (a, b) => +(a === b), '=='),
  infix('!==', 'number', 'boolean', (a, b) => +(a !== b), '!='),
  infix('&&', 'boolean', 'boolean', (a, b) => a && b, '&'),
  infix('||', 'boolean', 'boolean', (a, b) => a || b, '|'),
]);

export const UNARY: ReadonlyMap<string, Operation> = new Map<string, Operation>([
  ['-', { takes: ['number'], gives: 'number', apply: (a) => -a, javascript: (a) => `-${a}`, cpp: (a) => `-${a}` }],
  ['!', { takes: ['boolean'], gives: 'boolean', apply: (a) => +!a, javascript: (a) => `!${a}`, cpp: (a) => `~${a}` }],
]);

const choice = (test: string, a: string, b: string): string => `${test} ? ${a} : ${b}`;

export const CHOICE: Operation = {
  takes: ['boolean', 'number', 'number'],
  gives: 'number',
  apply: (test, a, b) => (test ? a : b),
  javascript: choice,
  cpp: choice,
};

const MATH_NAMES = [
  ...(['abs', 'sign', 'min', 'max', 'floor', 'ceil', 'round', 'trunc', 'sqrt', 'hypot', 'pow'] as const),
  ...(['exp', 'log', 'log2', 'log10', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2', 'tanh'] as const),
];

export const MATH: ReadonlyMap<string, Operation> = new Map(
  MATH_NAMES.map((name): [string, Operation] => [
    name,
    {
      takes: Array(Math[name].length).fill('number'),
      gives: 'number',
      apply: Math[name],
      javascript: (...operands) => `Math.${name}(${operands.join(', ')})`,
      cpp: (...operands) => `maths::${name}(${operands.join(', ')})`,
    },
  ]),
);

const [TIMES, OVER, POW] = [BINARY.get('*'), BINARY.get('/'), MATH.get('pow')] as Operation[];

/** A whole, constant exponent becomes products, which are many times quicker than `pow`. */
export function raised(base: Term, exponent: Term): Term {
  if (exponent.kind !== 'constant' || !Number.isInteger(exponent.value)) return step(POW, base, exponent);
  const { value } = exponent;
  if (value < 0) return step(OVER, constant(1), raised(base, constant(-value)));
  if (value < 2) return value === 0 ? constant(1) : base;
  const root = raised(base, constant(Math.floor(value / 2)));
  const square = step(TIMES, root, root);
  return value % 2 === 0 ? square : step(TIMES, square, base);
}
