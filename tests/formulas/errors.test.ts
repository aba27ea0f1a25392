import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { formulasIn } from '../../bundle/formulas/compile.ts';
import { ROOT } from '../../bundle/project.ts';
import { temporaryFolder } from '../support/files.ts';

const path = join(temporaryFolder(afterAll), 'stage.ts');

/** The text starts on line 2. */
function compile(text) {
  writeFileSync(path, `import { formula } from '${join(ROOT, 'dsp-ts/formulas/formula.ts')}';\n${text}`);
  return formulasIn(path);
}

const many = Array.from({ length: 32 }, (_, i) => `a[${i}]`).join(' + ');

test.each([
  [
    'const f = formula((a) => {\n  if (a > 0) return a;\n  return 0;\n});',
    3,
    'a formula has only `const` and `return`',
  ],
  ['const f = formula((a) => {\n  let b = a;\n  return b;\n});', 3, 'a formula has only `const` and `return`'],
  ['const f = formula((a) => {\n  const b = a;\n});', 2, 'a formula must return a value'],
  ['const f = formula((a) =>\n  a % 2);', 3, "a formula can't use `a % 2`"],
  ['const f = formula((a) => a * Math.random());', 2, "a formula can't use `Math.random`"],
  ['const f = formula((a) => Math.sqrt(a, a));', 2, '`Math.sqrt(a, a)` needs 1 argument'],
  ['const g = (a, b) => a + b;\nconst f = formula((a) => g(a));', 3, '`g(a)` needs 2 arguments'],
  ['let gain = 2;\nconst f = formula((a) => a * gain);', 3, '`gain` is not an argument, a constant or a function'],
  [
    'const TABLE = new Float32Array(2);\nconst f = formula((a) => a * TABLE[0]);',
    2,
    "a formula can't use `new Float32",
  ],
  ['const f = formula((a, i) => a[i]);', 2, 'an index must be a constant'],
  ['const f = formula((a) => (a ? 1 : 0));', 2, '`a` must be a comparison'],
  ['const f = formula((a) => (a > 0) * 2);', 2, '`a > 0` must be a number'],
  ['const f = formula((a) => a > 0);', 2, 'a formula must give numbers'],
  ['const f = formula((a) => ({ re: a }).im);', 2, 'there is no field `im`'],
  ['const f = formula((a) => a(1));', 2, '`a(1)` calls what is no function'],
  ['const f = formula((a) => f(a));', 2, "a formula can't call itself"],
  ['const f = formula(() => 1);', 2, 'a formula needs an input and a result'],
  [`const f = formula((a) => ${many});`, 2, 'a formula may have 32 inputs and results in all'],
  ['function make() {\n  return formula((a) => a);\n}', 3, 'a formula must be the value of a `const` at the top'],
  ['const f = formula((a) => a +);', 2, 'Unexpected token'],
])('%j is refused with its file, its line and the reason', (text, line, reason) => {
  expect(() => compile(text)).toThrow(`${relative(ROOT, path)}:${line}: ${reason}`);
});

test("a kernel's name changes with its arithmetic, and not with its wording", () => {
  const [first, reworded, changed] = ['(a) => a * 2', '(x) => x * (1 + 1)', '(a) => a * 3'].map(
    (text) => compile(`const f = formula(${text});`)[0].kernel,
  );
  expect(reworded).toBe(first);
  expect(changed).not.toBe(first);
});
