import fc from 'fast-check';
import { expect, it } from 'vitest';
import { C_CASES, PRELUDE } from './c-cases.js';
import { hasGcc, outputWithGcc } from './gcc.js';
import { programs } from './generate/programs.js';
import { outputOf } from './running.js';

if (!hasGcc) console.warn('There is no gcc for x86-64, so generated programs are not compared with it.');

it.skipIf(!hasGcc)('prints what gcc prints, for generated programs', { timeout: 3_600_000 }, () => {
  const property = fc.property(programs, (text) => {
    expect(outputOf(text)).toBe(outputWithGcc(text));
  });
  // Set these for a long run.
  const { FENCELINE_RUNS = 8, FENCELINE_SEED = 1 } = process.env;
  fc.assert(property, {
    seed: Number(FENCELINE_SEED),
    numRuns: Number(FENCELINE_RUNS),
    endOnFailure: !process.env.FENCELINE_RUNS,
  });
});

it.skipIf(!hasGcc)('expects of the written cases what gcc prints', () => {
  const cases = Object.values(C_CASES);
  const functions = cases.map(
    ({ before = '', body }, i) => `${before}\nvoid run${i}(void) { ${body} puts(""); }\n`,
  );
  const main = `int main(void) { ${cases.map((_, i) => `run${i}();`).join(' ')} }`;
  expect(outputWithGcc(PRELUDE + functions.join('') + main)).toBe(
    cases.map(({ prints }) => `${prints}\n`).join(''),
  );
});
