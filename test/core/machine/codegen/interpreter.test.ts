import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { startLitmusCheck } from '../../../../litmus/check.js';
import { litmusTests, printGeneratedTest } from '../../../../litmus/generate/index.js';
import { check } from '../../../litmus/checking.js';
import { runsOf } from '../../../searching.js';

/** Code is generated for all of a test that has a loop anywhere. This one moves no thread. */
const withLoop = (text) =>
  text.replace(/\}(\s*(?:~?exists|forall|locations|filter)\b|\s*$)/, '} void idle() { for (;;); }$1');

function reportOf(text) {
  const compiles = vi.spyOn(globalThis, 'Function');
  // A token holds a digest of the text.
  const report = JSON.parse(
    JSON.stringify(check({ name: 't.litmus', text }), (key, value) => (key === 'replay' ? undefined : value)),
  );
  const isGenerated = compiles.mock.calls.length > 0;
  compiles.mockRestore();
  return { report, isGenerated };
}

/** Tells whether the test was interpreted. */
function expectSameBothWays(text) {
  const [plain, generated] = [reportOf(text), reportOf(withLoop(text))];
  expect(generated.isGenerated, text).toBe(true);
  expect(plain.report, text).toEqual(generated.report);
  return !plain.isGenerated;
}

const isSmall = (text) => runsOf(startLitmusCheck({ name: 't.litmus', text }, {}), 1000) < Infinity;

const testOf = (body, type = 'int') => `OPENCL t
{ ${type} x = 5; int a[4] = {1, 2, 3, 4}; }
P0@wg 0, dev 0 (global ${type}* x) { *x = -3; barrier(CLK_GLOBAL_MEM_FENCE); }
P1@wg 0, dev 0 (global ${type}* x) { barrier(CLK_GLOBAL_MEM_FENCE); ${type} v = *x; long r; ${body} }
locations [1:r; 1:v; x; a]`;

afterEach(() => vi.restoreAllMocks());

describe('the interpreter', () => {
  it('reports what generated code does, on generated tests', () => {
    const texts = fc.sample(litmusTests(), { seed: 3, numRuns: 60 }).map((test) => printGeneratedTest(test));
    expect(texts.filter(isSmall).filter(expectSameBothWays).length).toBeGreaterThan(40);
  });

  it.each(['char', 'ushort', 'int', 'uint', 'long', 'ulong'])(
    'computes with %s as generated code does',
    (type) => {
      for (const operator of '+ - * & | ^ << >> < <= > >= == != && ||'.split(' '))
        for (const operand of ['v', '33', '0x7fffffffffffff01'])
          expect(expectSameBothWays(testOf(`r = v ${operator} ${operand}; v = r;`, type))).toBe(true);
    },
  );

  it.each([
    'r = a[v + 5];',
    'r = a[v];',
    'a[1] = v; r = v < 0 ? a[1] : 7;',
    'if (v < 0) goto out; r = 1; out: v++;',
    'r = *(int*)0;',
    'r = atomic_load_explicit(x, v);',
    'r = atomic_compare_exchange_weak(x, a, 9);',
    'r = atomic_compare_exchange_strong(x, &v, 9);',
    'L: barrier(CLK_LOCAL_MEM_FENCE);',
  ])('runs %s as generated code does', (body) => {
    expect(expectSameBothWays(testOf(body))).toBe(true);
  });

  it.each(['r = 7 / v;', 'r = v * 0.5;', 'while (v < 0) v++;', 'assert(v);', 'int own[2]; r = own[0];'])(
    'leaves %s to generated code',
    (body) => expect(reportOf(testOf(body)).isGenerated).toBe(true),
  );
});
