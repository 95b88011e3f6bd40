import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { Program } from '../../../core/lang/lower/program.js';
import { InputError } from '../../../core/lang/source.js';
import { builtInNames, builtInTest } from '../../../litmus/built-in.js';
import { compileLitmus } from '../../../litmus/compile.js';
import { litmusTests, printGeneratedTest } from '../../../litmus/generate/index.js';
import { parseLitmus } from '../../../litmus/parse.js';

const seed = Number(process.env.FENCELINE_SEED ?? 5);
const numRuns = Number(process.env.FENCELINE_RUNS ?? 1000);

function compiled(text, defines) {
  const source = { name: 't.litmus', text };
  const link = vi.spyOn(Program.prototype, 'link');
  try {
    return {
      test: compileLitmus(parseLitmus(source), source, defines),
      isOnePass: link.mock.calls.length === 0,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { error, isOnePass: false };
  } finally {
    link.mockRestore();
  }
}

/** Tells whether the test was compiled in one pass. Any macro calls for the whole front end. */
function expectSameBothWays(text) {
  const usual = compiled(text);
  expect({ ...usual, isOnePass: false }, text).toEqual(compiled(text, new Map([['UNUSED', '1']])));
  return usual.isOnePass;
}

const testOf = (body, parameters = 'global atomic_int* x, volatile int* y, local uchar* c, atomic_long* w') =>
  `OPENCL t\n{ x = 0; }\nP0@wg 0, dev 0 (${parameters}) {\n int a = 1, b;\n ${body}\n}\nexists (0:a=1 /\\ 0:b=1${body.includes('int d') ? ' /\\ 0:d=1' : ''})`;

const pick = (words) => fc.constantFrom(...words.split(' '));
const spelt = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((all) => all.join(' '));
const order = pick('relaxed acquire release seq_cst').map((name) => `memory_order_${name}`);
const { statements } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    pick('a b 0 1 7 -1 -0 300 0x10 2147483647 *y *c *w *x true'),
    spelt(tie('value'), pick('+ - * / % & | ^ << >> == != < >='), tie('value')),
    spelt('(', tie('value'), ')'),
    tie('call'),
  ),
  call: fc.oneof(
    spelt('atomic_load_explicit (', pick('x w'), ',', order, ')'),
    spelt('atomic_fetch_add_explicit (', pick('x w'), ',', tie('value'), ',', order, ')'),
    spelt('atomic_cmpxchg ( y ,', tie('value'), ',', tie('value'), ')'),
    spelt('atomic_compare_exchange_weak ( x ,', pick('y c'), ',', tie('value'), ')'),
  ),
  statement: fc.oneof(
    { maxDepth: 3 },
    spelt(pick('a b d *y *c *w'), '=', tie('value'), ';\n'),
    spelt('int', pick('d e f a'), '=', tie('value'), ';\n'),
    spelt('int e , d =', tie('value'), ', f ;'),
    spelt(tie('value'), ';'),
    spelt(pick('B1 B2'), ': barrier ( CLK_GLOBAL_MEM_FENCE | CLK_LOCAL_MEM_FENCE ) ;'),
    spelt('atomic_store ( x ,', tie('value'), ') ;'),
    spelt('if (', tie('value'), ')', tie('statement')),
    spelt('if (', tie('value'), ')', tie('statement'), 'else', tie('statement')),
    spelt('{', tie('statements'), '}'),
  ),
  statements: fc.array(tie('statement'), { maxLength: 3 }).map((all) => all.join(' ')),
}));
const stray = pick(
  '( ) { } ; , = * & - ! && ++ : ? [0] a x P0 int uint if else local assert 1u 1.5 /**/ # _Pragma',
);

describe('compiling in one pass gives what the whole front end does', () => {
  it('on the built-in and generated tests', () => {
    const generated = fc
      .sample(litmusTests(), { seed, numRuns: 100 })
      .map((test) => printGeneratedTest(test));
    const builtIn = builtInNames().map((name) => builtInTest(name).text);
    expect(generated.filter(expectSameBothWays).length).toBeGreaterThan(30);
    expect(builtIn.filter(expectSameBothWays).length).toBeGreaterThan(40);
  });

  it('on any statements of its kinds', () => {
    const bodies = fc.sample(statements, { seed, numRuns });
    expect(bodies.map((body) => testOf(body)).filter(expectSameBothWays).length).toBeGreaterThan(numRuns / 3);
  });

  it('or nothing, when a token is changed', () => {
    const changed = fc.sample(fc.tuple(statements, fc.nat(), fc.nat(1), stray), { seed, numRuns });
    const texts = changed.map(([body, at, cut, token]) => {
      const tokens = body.split(' ');
      return testOf(tokens.toSpliced(at % tokens.length, cut, token).join(' '));
    });
    expect(texts.filter(expectSameBothWays).length).toBeGreaterThan(numRuns / 100);
  });

  it.each([
    'int INT_MAX = 1;',
    'int uint = 1;',
    'int while = 1;',
    'int __LINE__ = 1;',
    'int x = 1;',
    '{ int d = 1; } d = 2;',
    'B: a = 1; B: a = 2;',
    `a = ${'('.repeat(300)}1${')'.repeat(300)};`,
    'a = atomic_store(x, 1);',
  ])('or nothing, for %s', (body) => expect(expectSameBothWays(testOf(body))).toBe(false));

  it('or nothing, when a location has the name of a constant', () =>
    expect(expectSameBothWays(testOf('a = true;').replace('x = 0', 'true = 0'))).toBe(false));
});
