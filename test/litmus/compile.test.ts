import { expect, it } from 'vitest';
import { compile, expectErrorAtMark } from './reading.js';

it('takes the type, region and first values of a location from the initial state or the parameters', () => {
  const { locations } = compile(`OPENCL t
    { uint u = -1; short a[3] = {7}; p = &a[1]; c = 300; r = 0; }
    P0 (global long* w, global atomic_int* l, global uchar* c) {}
    P1 (local atomic_int* l) {}
    regions: r:local`);
  expect(locations.map(({ name, type, region, initial }) => [name, type, region, initial])).toEqual([
    ['u', 'u32', 'global', [4294967295]],
    ['a', 'i16', 'global', [7, 0, 0]],
    ['p', 'ptr', 'global', [{ location: 'a', index: 1 }]],
    ['c', 'u8', 'global', [44]],
    ['r', 'i32', 'local', [0]],
    ['w', 'i64', 'global', [0]],
    ['l', 'i32', 'local', [0]],
  ]);
});

it('keeps the work-groups of different devices apart', () => {
  const { threads } = compile('OPENCL t {} P0@wg 0, dev 0 () {} P1@wg 0, dev 1 () {} P2 () {} P3@wg 0 () {}');
  expect(threads.map(({ placement }) => [placement.device, placement.group])).toEqual([
    [0, 0],
    [1, 1],
    [0, 2],
    [0, 0],
  ]);
});

it('numbers and spreads the copies of a repeated thread, and tells each its index', () => {
  const text = 'OPENCL t {} P1[N]@wg 0, 2 per wg (int* x, int i) { int r = i * N; } exists (2:r=3)';
  const { threads } = compile(text, { N: '3' });
  expect(
    threads.map(({ name, placement, args, observed }) => [name, placement.group, args[1], observed]),
  ).toEqual([
    ['P1', 0, 0, ['1:r']],
    ['P2', 0, 1, ['2:r']],
    ['P3', 1, 2, ['3:r']],
  ]);
});

it('observes what the filter names, and gathers the constants', () => {
  const test = compile(
    'C t { x = 3; } P0 (int* x, int* y) { int r = 5; } filter (0:r=7 /\\ y=0) exists (x=9)',
  );
  expect(test.threads[0].observed).toEqual(['0:r']);
  expect(test.observedElements.map(({ name }) => name)).toEqual(['x', 'y']);
  expect([...test.constants].sort()).toEqual([0, 3, 5, 7, 9]);
});

it('lets helpers define macros and functions, even with the names of the Linux kernel', () => {
  const { module } = compile(
    'C t {}\n#define READ_ONCE(x) x\nint get(int* p) { return *p; }\nP0 (int* x) { READ_ONCE(get(x)); }',
  );
  expect(module.functions.map(({ name }) => name)).toEqual(expect.arrayContaining(['get', 'P0']));
});

it.each([
  ['C t {} P0 () {} exists (§1:r0=0)', 'no thread P1'],
  ['C t {} P0 () { int seen; } exists (§0:sen=0)', "did you mean 'seen'"],
  ['C t {} P0 (int* flag) {} exists (§flg=0)', "did you mean 'flag'"],
  ['C t {} P0 (int* flag) {} exists (0:flag=§flg)', "did you mean 'flag'"],
  ['C t { a[2]; } P0 () {} exists (§a[2]=0)', 'no element 2'],
  ['C t { x=1; §x=2; } P0 () {}', 'already'],
  ['C t { §atomic_itn x; } P0 () {}', "did you mean 'atomic_int'"],
  ['C t { §__int128 x; } P0 () {}', '128-bit'],
  ['C t { long x; } P0 (int* §x) {}', 'one type'],
  ['C t {} P0 (int §x) {}', 'must be a pointer'],
  ['C t {}\nP0 (int* x) {\n  §WRITE_ONCE(*x, 1);\n}', 'Linux'],
  ['OPENCL t (* a\nb *) {}\nP0@wg 0, dev 0 (int* x) { (* c *) *x = §nothing; }', 'nothing'],
])('refuses %s', (text, message) => expectErrorAtMark(compile, text, message));
