import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../core/lang/source.js';
import { builtInNames, builtInTest } from '../../litmus/built-in.js';
import { compile } from './reading.js';

const OLDER_DIALECT = `OpenCL older
Com=Rf Fr
{ int a[2] = {1, 2}; int *p = &a[1]; 0:r = 3; (* note *) }
#define ONE 1
P0 (__global int* a, int** p) { B1: barrier(CLK_GLOBAL_MEM_FENCE); r += **p; }
P1 (__global int* a) { a[0] = ONE; }
scopeTree (device (work_group P0 P1))
regions: a:global
locations [p; a;]
filter ~(0:r=0x1)
~exists (a[1]>2 => 0:a=a \\/ true)`;

const PIECES = [
  ...'{}()[];:,=*&@#"\'\\/-~\n\0\u201c\uff1b',
  '(*',
  '*)',
  '/*',
  'P0',
  'P9[9]',
  'N',
  '1e9',
  '99999999999999999999',
  'constructor',
  '__proto__',
  'exists',
  'local',
  'void',
];

const edit = fc.record({ at: fc.nat(), cut: fc.nat(3), piece: fc.option(fc.constantFrom(...PIECES)) });

function mutate(text, edits) {
  const tokens = text.match(/\w+|\s+|[^]/g);
  for (const { at, cut, piece } of edits) tokens.splice(at % tokens.length, cut, piece ?? '');
  return tokens.join('');
}

it('compiles a mutated test or gives a located error', () => {
  const original = fc.oneof(
    fc.constant(OLDER_DIALECT),
    fc.constantFrom(...builtInNames().map((name) => builtInTest(name).text)),
  );
  const counts = { compiled: 0, refused: 0 };
  const law = fc.property(original, fc.array(edit, { minLength: 1, maxLength: 3 }), (text, edits) => {
    const mutated = mutate(text, edits);
    try {
      compile(mutated);
      counts.compiled++;
    } catch (error) {
      if (!(error instanceof InputError) || !error.site) throw new Error(`${error.stack}\non:\n${mutated}`);
      expect(error.site.line).toBeLessThanOrEqual(mutated.split('\n').length);
      counts.refused++;
    }
  });
  fc.assert(law, { seed: 1, numRuns: 3000 });
  expect(Math.min(counts.compiled, counts.refused)).toBeGreaterThan(100);
});
