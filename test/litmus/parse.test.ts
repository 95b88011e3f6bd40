import { describe, expect, it } from 'vitest';
import { shownNames } from '../../litmus/parse.js';
import { printProposition, printTerm } from '../../litmus/proposition.js';
import { expectErrorAtMark, parse } from './reading.js';

const places = (text) => parse(text).threads.map(({ place }) => place);

describe('the header', () => {
  it('may have any letter case, and follow comments', () => {
    const test = parse(
      '\ufeff\n// a\n(* b (* c *) (*x) *)\n/* { */ oPeNcL\u00a02+2W[a]|1.litmus\n{}\nP0 () {}',
    );
    expect(test).toMatchObject({ dialect: 'opencl', name: '2+2W[a]|1', site: { line: 4, column: 9 } });
  });

  it('takes the name of the file when it gives none', () => {
    expect(parse('C\n{}\nP0 () {}').name).toBe('test');
  });

  it('keeps the description and the info lines', () => {
    const test = parse('C t\n"about {x}"\nPrefetch=0:x=F,1:y=W\nfree words\nFenceline=1\n{}\nP0 () {}');
    expect(test.description).toBe('about {x}');
    expect(test.info).toEqual([
      { key: 'Prefetch', value: '0:x=F,1:y=W' },
      { key: 'Fenceline', value: '1' },
    ]);
  });
});

it('reads each form of the initial state', () => {
  const { initial } = parse(`C t
    { [x]=1; unsigned long y = 0x10; int *p = &x; q = y; int a[3] = {1, -2,}; b[] = {&a[1]};
      0:r0 = x; int P0:r1; (* note *) _Atomic(int) z = ATOMIC_VAR_INIT(4) }
    P0 () {}`);
  expect(
    initial.map((it) => [it.type, it.thread, it.name, it.length, it.values.map(printTerm).join()]),
  ).toEqual([
    [undefined, undefined, 'x', undefined, '1'],
    ['unsigned long', undefined, 'y', undefined, '16'],
    ['int *', undefined, 'p', undefined, '&x'],
    [undefined, undefined, 'q', undefined, '&y'],
    ['int', undefined, 'a', 3, '1,-2'],
    [undefined, undefined, 'b', 1, '&a[1]'],
    [undefined, 0, 'r0', undefined, '&x'],
    ['int', 0, 'r1', undefined, ''],
    ['_Atomic int', undefined, 'z', undefined, '4'],
  ]);
});

describe('a body', () => {
  const codeOf = (code) => parse(`C t {} P0 ${code}`).threads[0].code.text;

  it.each([
    '(int* x) { if (*x) (*x)++; *(int *) x = (* x) * (int)(*x); }',
    '(int** p) { int r = (**p); int (*f)(int *); (int (*)) p; }',
    `() { char c = '}'; char* s = "} \\" (* *)"; /* } */ // }\n}`,
  ])('keeps %s', (code) => expect(codeOf(code)).toBe(code));

  it('loses its (* *) comments, but not their room', () => {
    expect(codeOf("() { a; (* it's } (b)\n*) c; }")).toBe(`() { a; ${' '.repeat(13)}\n   c; }`);
  });
});

describe('placement', () => {
  it('depends on the dialect when none is given', () => {
    expect(places('C t {} P0 () {}')).toEqual([{ device: 'host' }]);
    expect(places('OPENCL t {} P0 () {}')).toEqual([{ device: 0 }]);
  });

  it('follows @', () => {
    expect(places('OPENCL t {} P0@host () {} P1@wg 2, dev 1 () {} P2[4]@wg 1, 2 per wg () {}')).toEqual([
      { device: 'host' },
      { device: 1, group: 2 },
      { device: 0, group: 1, groupSize: 2 },
    ]);
  });

  it('follows a scope tree', () => {
    const tree = 'scopeTree ((device (work_group P0 P2) (work_group P1)) (device (work_group P3)))';
    expect(places(`OpenCL t {} P0 () {} P1 () {} P2 () {} P3 () {} ${tree}`)).toEqual([
      { device: 0, group: 0 },
      { device: 0, group: 1 },
      { device: 0, group: 0 },
      { device: 1, group: 2 },
    ]);
  });
});

it('lets -D override a Define line', () => {
  const text = 'C t\nDefine=N=2\n{}\nP0[N] (int* x) {}\nforall (x=N+1)';
  const read = (test) => [test.threads[0].copies, printProposition(test.condition.proposition)];
  expect(read(parse(text))).toEqual([2, 'x=3']);
  expect(read(parse(text, { N: '5' }))).toEqual([5, 'x=6']);
});

it.each([
  ['exists (x=1)', 'exists'],
  ['~ exists x=1;', '~exists'],
  ['not exists (x=1)', '~exists'],
  ['FORALL\n(x=1) (* end *)', 'forall'],
  ['', undefined],
])('reads the quantifier of "%s"', (clause, quantifier) => {
  expect(parse(`C t {} P0 (int* x) {} ${clause}`).condition?.quantifier).toBe(quantifier);
});

it.each([
  ['locations [y; 10:r0; a;] filter (z=1) exists (2:r1=0 /\\ y=0)', ['2:r1', '10:r0', 'a[0]', 'a[1]', 'y']],
  ['filter (z=1)', ['a[0]', 'a[1]', 'y', 'z']],
])('shows the names of "%s"', (clauses, names) => {
  expect(shownNames(parse(`C t { a[2]; } P0 (int* z, /* w, */ int *y) {} ${clauses}`))).toEqual(names);
});

it.each([
  ['§OPENLC t {} P0 () {}', "did you mean 'OPENCL'"],
  ['§AArch64 t {} P0 () {}', 'not supported'],
  ['C t\n§Fenceline=2\n{} P0 () {}', 'version 2'],
  ['C t\n§Define=N\n{} P0 () {}', 'Define=N=4'],
  ['C t { x = 1 §y = 2 } P0 () {}', "';'"],
  ['C t { x = §99999999999999999999 } P0 () {}', '64 bits'],
  ['C t { §a[1] = {1, 2} } P0 () {}', 'room for 1'],
  ['C t { §a[99999999] } P0 () {}', 'limit'],
  ['C t {}§', 'a thread'],
  ['C t { x = 1§； } P0 () {}', "did you mean ';'"],
  ['C t\n§｛ x = 1; ｝\nP0 () {}', "did you mean '{'"],
  ['C t {} (* （ *) P0 () { f(); §｝ P1 () {}', "did you mean '}'"],
  ['C t {} P0 §（) {}', "did you mean '('"],
  ['C t {} P0 () {} exists (x=1 §∧ y=1)', "did you mean '/\\'"],
  ['C t {}\nP0 () §{ if (1) { }', 'never closed'],
  ['C t {} P0 () {} §(* x', 'never closed'],
  ['C t {} P0 () {}\n§exsits (x=1)', "did you mean 'exists'"],
  ['C t {} P0 () {} exists (x=1 §y=1)', "'/\\'"],
  ['C t {} P0 () {} exists (x=1) §forall (x=1)', 'the second'],
  ['C t {} P0@§hosts () {}', "did you mean 'host'"],
  ['C t {} P0[§N] () {}', '-DN=2'],
  ['C t {} §P0[0] () {}', 'at least 1'],
  ['C t {} §P0[5000] () {}', 'limit of 4096'],
  ['C t {} P0[2] () {} §P1 () {}', 'two threads named P1'],
  ['OPENCL t {} §P0 | P1 ;', 'columns'],
  ['OPENCL t {} P0 () {} scopeTree (device §P1)', 'no thread P1'],
  ['OPENCL t {} P0 () {} scopeTree §(workgroup P0)', "did you mean 'work_group'"],
  ['OPENCL t {} §P0@host () {} scopeTree (device P0)', 'placed both'],
])('refuses %s', (text, message) => expectErrorAtMark(parse, text, message));
