// A formula is a pure function of numbers. The build (bundle/formulas) gives each one a `run` over whole arrays.

import type { Kernels } from '../kernels/index.ts';

/** For a number: an array with one for each element, or one for all of them, bare or in an array of its own. */
export type Operand<Value = number> = Value extends number
  ? number | Float32Array
  : { readonly [Field in keyof Value]: Operand<Value[Field]> };

/** An array in the place of each number. */
export type Arrays<Value> = Value extends number
  ? Float32Array
  : { readonly [Field in keyof Value]: Arrays<Value[Field]> };

type Operands<Inputs extends unknown[]> = { [Place in keyof Inputs]: Operand<Inputs[Place]> };

export interface Formula<Inputs extends unknown[], Result> {
  (...inputs: Inputs): Result;
  /** Works out each element of `out`, whose arrays may be among the inputs. */
  run(kernels: Kernels, out: Arrays<Result>, ...inputs: Operands<Inputs>): void;
}

export interface Sum<Inputs extends unknown[], Result> {
  (...inputs: Inputs): Result;
  /** Each array of `out` has one element, which gets the sum. `span` holds the first index and the end, if not all count. */
  run(kernels: Kernels, out: Arrays<Result>, ...inputs: [...Operands<Inputs>, span?: Int32Array]): void;
}

function notCompiled(): never {
  throw new Error('this formula was loaded without the compiler: see docs/extending.md');
}

/** It must be the value of a `const` at the top of a file in dsp-ts. */
export function formula<Inputs extends unknown[], Result>(
  element: (...inputs: Inputs) => Result,
): Formula<Inputs, Result> {
  return Object.assign(element, { run: notCompiled });
}

/** A formula whose results are added up over the elements. */
export function sum<Inputs extends unknown[], Result>(term: (...inputs: Inputs) => Result): Sum<Inputs, Result> {
  return Object.assign(term, { run: notCompiled });
}
