import { expect, it } from 'vitest';
import { loadLitmus } from '../../../litmus/check.js';
import { printLitmus } from '../../../litmus/print.js';
import { compile, expectErrorAtMark, parse } from '../reading.js';

const test = (initial, host, rest = 'P1 (int* x) { *x = 1; }') =>
  `OPENCL t\n{ ${initial} }\nP0@host (int* x) {\n  ${host}\n}\n${rest}\n`;

it('reads the kinds of SVM, with and without a type', () => {
  const initial =
    'coarse x; fine unsigned char a[2]; atomics b = 1; fine atomics long c; system d; fine = 2;';
  const { locations } = compile(test(initial, 'launch(P1);'));
  expect(locations.map(({ name, svm, type }) => [name, svm, type])).toEqual([
    ['x', 'coarse', 'i32'],
    ['a', 'fine', 'u8'],
    ['b', 'atomics', 'i32'],
    ['c', 'atomics', 'i64'],
    ['d', 'system', 'i32'],
    ['fine', undefined, 'i32'],
  ]);
});

it('prints queues and kinds so that they read back', () => {
  const read = parse(
    test('queue q; coarse int x = 1; out_of_order queue r @ dev 2; queue = 3', 'launch(P1, q);'),
  );
  const printed = printLitmus(read);
  expect(printed).toContain('{ coarse int x = 1; queue = 3; queue q@dev 0; out_of_order queue r@dev 2; }');
  expect(printLitmus(parse(printed))).toBe(printed);
  expect(parse(printed).queues).toMatchObject([
    { name: 'q', device: 0, isOutOfOrder: false },
    { name: 'r', device: 2, isOutOfOrder: true },
  ]);
});

it('takes the arguments of a command in any order', () => {
  const { calls } = compile(
    test('queue q;', 'int e = launch(q, P1); map(after(e), nonblocking, x, CL_MAP_READ, q); map(x);'),
  ).commands;
  expect(calls).toMatchObject([
    { name: 'launch', queue: 1, launched: ['P1'], isBlocking: false },
    { name: 'map', queue: 1, mode: 'read', isBlocking: false },
    { name: 'map', queue: 0, mode: 'write', isBlocking: true },
  ]);
});

it("leaves the commands' names free for a test's own use", () => {
  const text =
    'OPENCL t\n{ map = 1; }\nvoid wait(int* p) { *p = 2; }\nP0 (int* map) { int flush = 1; wait(map); }';
  expect(compile(text).commands).toBeUndefined();
});

it.each([
  [test('§coarse fine x;', 'launch(P1);'), "'x' cannot be 'coarse fine'"],
  [test('§course x;', 'launch(P1);'), "did you mean 'coarse'"],
  [test('§fine local int x;', 'launch(P1);'), 'local memory, so it cannot be SVM'],
  [test('§fine 0:r0 = 1;', 'launch(P1);'), 'not a register'],
  [test('§coarse x;', '*x = 1;'), 'only by commands'],
  [test('§queue x;', 'launch(P1);'), "'x' is taken"],
  [test('queue q; §queue q;', 'launch(P1);'), "'q' is taken"],
  [test('', '§launch();'), "'launch' is given no thread"],
  [test('', 'launch(§P7);'), "'P7' is not declared"],
  [test('', '§launch(P1, P1);'), 'names P1 twice'],
  [test('', '§launch(P0, P1);'), 'P0 is a host thread'],
  [test('', 'int e = launch(P1); §map(x, e);'), "'map' takes nothing like its argument 2"],
  [test('', 'launch(P1); §map(x, x);'), "'map' takes one location"],
  [test('', 'launch(P1); §unmap(x, nonblocking);'), "'unmap' takes nothing like its argument 2"],
  [test('', 'launch(P1); §wait();'), "'wait' is given no event"],
  [test('', 'launch(P1, §after(x));'), "'after' takes events"],
  [test('queue q; queue r;', 'launch(P1); §finish(q, r);'), "'finish' takes one queue"],
  [test('queue q;', 'launch(P1); void* §p = q;'), "the queue 'q' is no value"],
  [test('', 'finish();', '§P1 (int* x) {}'), 'nothing launches P1'],
  [test('', 'launch(P1);', 'P1 (int* x) { §finish(); }'), "write 'P1@host'"],
  [test('', 'launch(P1);', 'void f(void) { §finish(); }\nP1 (int* x) { f(); }'), "write 'P1@host'"],
  [test('', '§launch(P1);', 'P1@dev 1 (int* x) {}'), "'queue q@dev 1;'"],
  [test('', '§launch(P1); launch(P2);', 'P1@wg 0 () {}\nP2@wg 0 () {}'), 'leaves out P2'],
])('locates the error in %j', (marked, message) => {
  expectErrorAtMark((text) => loadLitmus({ name: 'test.litmus', text }, {}), marked, message);
});

it('refuses a kind that the devices do not offer', () => {
  const load = (text) => loadLitmus({ name: 'test.litmus', text }, { svm: 'atomics' });
  expectErrorAtMark(load, test('§system x;', 'launch(P1);'), '--svm atomics does not offer');
});
