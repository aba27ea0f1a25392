// What must hold for any formula, on random operands.

import fc from 'fast-check';
import { expect } from 'vitest';
import { noise } from '../support/signals.ts';

const GUARD = 8;
const ULP = 2 ** -23;

/** Signals, shares and powers. A formula has no value for some of them, and those elements aren't compared. */
const SHAPES = [(x) => x, (x) => Math.abs(x) / (1 + Math.abs(x)), (x) => Math.exp(3 * x), (x) => Math.round(2 * x)];

const operand = fc.record({
  seed: fc.integer({ min: 1, max: 1e6 }),
  form: fc.constantFrom('array', 'array', 'array', 'number', 'cell'),
  skip: fc.nat(7),
});

const trial = (count) =>
  fc.record({
    length: fc.integer({ min: 2, max: 43 }),
    shapes: fc.array(fc.constantFrom(...SHAPES), { minLength: 1, maxLength: 2 }),
    operands: fc.array(operand, { minLength: count, maxLength: count }),
    inPlace: fc.boolean(),
    ends: fc.option(fc.tuple(fc.nat(100), fc.nat(100)), { nil: undefined }),
  });

/** Builds arguments or results from their numbers. */
function nested(places, values) {
  const root = {};
  for (const [i, { path }] of places.entries()) {
    let holder = root;
    const keys = ['value', ...path];
    for (const key of keys.slice(0, -1)) holder = holder[key] ??= [];
    holder[keys.at(-1)] = values[i];
  }
  return root.value;
}

/** An argument that the formula doesn't use is still there to be taken apart. */
const argumentsOf = ({ inputs, parameterCount }, values) =>
  Array.from({ length: parameterCount }, (_, i) => nested(inputs, values)[i] ?? []);

function run(compiled, source, kernels, outs, operands, span) {
  source.run(kernels, nested(compiled.results, outs), ...argumentsOf(compiled, operands), span);
}

function fromTerms({ inputs, steps, results }, values, round) {
  const known = new Map(inputs.map((input, i) => [input, values[i]]));
  const get = (term) => (term.kind === 'constant' ? round(term.value) : known.get(term));
  for (const step of steps) {
    const value = step.operation.apply(...step.operands.map(get));
    known.set(step, step.type === 'number' ? round(value) : value);
  }
  return results.map(({ term }) => get(term));
}

/** What the source gives for one element, and how far single precision may be from that. */
function expectation(compiled, source, values) {
  const result = source(...argumentsOf(compiled, values));
  const exact = fromTerms(compiled, values, (value) => value);
  const jitter = noise(8 * compiled.steps.length + 99, 1, ULP);
  let next = 0;
  const shaken = (value) => Math.fround(value * (1 + jitter[next++ % jitter.length]));
  const others = [Math.fround, shaken, shaken, shaken, shaken].map((round) => fromTerms(compiled, values, round));
  return compiled.results.map(({ path }, i) => ({
    value: path.reduce((holder, key) => holder[key], result),
    slack: 4 * Math.max(ULP * Math.abs(exact[i]), ...others.map((other) => Math.abs(other[i] - exact[i]))),
  }));
}

const guarded = (length, skip = 0) =>
  new Float32Array(skip + length + 2 * GUARD).fill(7).subarray(GUARD + skip, -GUARD);

function createOperands({ length, shapes, operands }) {
  return operands.map(({ seed, form, skip }, i) => {
    const array = guarded(form === 'array' || i === 0 ? length : 1, skip);
    array.set(noise(array.length, seed, 1).map(shapes[seed % shapes.length]));
    return form === 'number' && i > 0 ? array[0] : array;
  });
}

const elementOf = (operands, i) => operands.map((each) => (typeof each === 'number' ? each : (each[i] ?? each[0])));

function totalOf(parts) {
  const sum = (measure) => parts.reduce((total, part) => total + measure(part), 0);
  return { value: sum(({ value }) => value), slack: sum(({ value, slack }) => slack + 8 * ULP * Math.abs(value)) };
}

export function expectAgreement(compiled, source, kernels) {
  const { summed, inputs, results } = compiled;
  let compared = 0;
  const property = fc.property(trial(inputs.length), (choices) => {
    const { length, inPlace, ends } = choices;
    const operands = createOperands(choices);
    const elements = Array.from({ length }, (_, i) => elementOf(operands, i));
    const expected = elements.map((values) => expectation(compiled, source, values));
    const outs = results.map((_, i) => (inPlace && !summed && i === 0 ? operands[0] : guarded(summed ? 1 : length)));
    const span = summed && ends ? Int32Array.from(ends, (end) => end % (length + 1)).sort() : undefined;
    run(compiled, source, kernels, outs, operands, span);
    for (const [r, out] of outs.entries()) {
      const wanted = expected.map((element) => element[r]);
      for (const [i, { value, slack }] of (summed ? [totalOf(wanted.slice(...(span ?? [])))] : wanted).entries()) {
        if (!Number.isFinite(Math.fround(value) + slack)) continue;
        if (!(Math.abs(out[i] - value) <= slack + 2 ** -126)) throw new Error(`gave ${out[i]} for ${value}`);
        compared++;
      }
      const whole = new Float32Array(out.buffer);
      expect(whole.filter((each) => each === 7).length).toBeGreaterThanOrEqual(whole.length - out.length);
    }
    if (summed) return;
    // Alone, an element goes through the loop's tail.
    const alone = results.map(() => new Float32Array(1));
    run(compiled, source, kernels, alone, elements[0]);
    expect(alone.map(([value]) => value)).toEqual(outs.map(([value]) => value));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(compared, 'finite results').toBeGreaterThan(summed ? 10 : 100);
}

export function expectLengthChecks(compiled, source, kernels) {
  const { summed, inputs, results } = compiled;
  const lengths = [...results.map(() => (summed ? 1 : 9)), ...inputs.map(() => 9)];
  const call = (arrays, span) => () =>
    run(compiled, source, kernels, arrays.slice(0, results.length), arrays.slice(results.length), span);
  for (const odd of lengths.keys()) {
    // A sum of one operand may have any length.
    if (summed && inputs.length === 1 && odd === results.length) continue;
    expect(call(lengths.map((length, i) => new Float32Array(i === odd ? 8 : length)))).toThrow("sizes don't fit");
  }
  const fitting = lengths.map((length) => new Float32Array(length));
  for (const span of summed ? [[0, 10], [-1, 3], [5, 4], [0]] : []) {
    expect(call(fitting, Int32Array.from(span))).toThrow("sizes don't fit");
  }
}
