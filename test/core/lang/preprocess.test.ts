import { describe, expect, it } from 'vitest';
import { preprocess } from '../../../core/lang/preprocess/preprocessor.js';
import { errorOf } from './running.js';

function tokensOf(text, headers = {}, options = {}) {
  const include = (name) => (Object.hasOwn(headers, name) ? { name, text: headers[name] } : undefined);
  return preprocess({ name: 'test.c', text }, { dialect: 'c', include, ...options }).tokens.slice(0, -1);
}

const expanded = (...args: Parameters<typeof tokensOf>) =>
  tokensOf(...args)
    .map(({ text }) => text)
    .join(' ');

describe('macros', () => {
  it.each([
    ['#define A A + B\n#define B A\nA', 'A + A'],
    ['#define f(a) a * g\n#define g(a) f(a)\nf(2)(9)', '2 * 9 * g'],
    ['#define F(x) [x]\nF F\n(1) F((1, 2))', 'F [ 1 ] [ ( 1 , 2 ) ]'],
    ['#define F (x)\nF(1)', '( x ) ( 1 )'],
    ['#define S(x) #x\n#define T(x) S(x)\n#define N 4\nS( N  +"\\n" ) T(N)', '"N +\\"\\\\n\\"" "4"'],
    ['#define J(a, b, c) a ## b ## c\nJ(1, , 3) J(, , ) J(<, <, =) J(, x, y)', '13 <<= xy'],
    ['#define V(f, ...) g(f, ## __VA_ARGS__)\nV(1) V(1, 2, 3)', 'g ( 1 ) g ( 1 , 2 , 3 )'],
    [
      '#define V(rest...) rest\n#define O(...) 0 __VA_OPT__(+ __VA_ARGS__)\nV(1, 2) O() O(1)',
      '1 , 2 0 0 + 1',
    ],
    ['#define A 1 /* a\nb */ + "//" // c\nA\n#undef A\nA', '1 + "//" A'],
    ['#def\\\nine A 1\\  \n2\nA __LINE__ __FILE__ __COUNTER__ __COUNTER__', '12 4 "test.c" 0 1'],
    ['#line 50 "made.y"\n__LINE__ __FILE__\n# 70\n__LINE__', '50 "made.y" 70'],
    ['#define A 1\n#pragma push_macro("A")\n#undef A\nA _Pragma("pop_macro(\\"A\\")") A', 'A 1'],
  ])('expands %j', (text, result) => {
    expect(expanded(text)).toBe(result);
  });

  it('takes definitions from the options', () => {
    expect(
      expanded(
        'N F(2)',
        {},
        {
          defines: new Map([
            ['N', '1'],
            ['F(x)', '-x'],
          ]),
        },
      ),
    ).toBe('1 - 2');
  });

  it("puts a macro's body at its use, and an argument where it is written", () => {
    const places = tokensOf('#define F(x) - x\n\n F(\n  y)').map(({ site }) => `${site.line}:${site.column}`);
    expect(places).toEqual(['3:2', '4:3']);
  });
});

describe('conditions', () => {
  it.each([
    ['-1 > 0u', true],
    ['0x7fffffff + 1 > 0 && 1 << 40', true],
    ['defined A && defined(A) && !defined B && B == 0', true],
    ['0 && 1 / 0', false],
    ["A == 2 ? 'a' == 97 : 0", true],
    ['__has_include("a.h") && !__has_include(<b.h>)', true],
  ])('takes %s as %s', (condition, isTrue) => {
    expect(expanded(`#define A 2\n#if ${condition}\ny\n#else\nn\n#endif`, { 'a.h': '' })).toBe(
      isTrue ? 'y' : 'n',
    );
  });

  it('passes over any text in a group that is left out', () => {
    expect(
      expanded(
        "#if 0\ndon't @\n#if 1\n#nonsense\n#else\n#endif\n/*\n#endif */\n#elif 1\ny\n#elif 1/0\n#endif",
      ),
    ).toBe('y');
  });
});

it('includes a header once if it asks, and by a macro', () => {
  expect(
    expanded('#define H <a.h>\n#include H\n#include "a.h"\nc', {
      'a.h': '#pragma once\n#include "b.h"\na',
      'b.h': 'b',
    }),
  ).toBe('b a c');
});

describe('files as people save them', () => {
  const text = '#define A \\\n 1\n#if A // note\n  a = "b";\n#endif';
  const described = (source) => tokensOf(source).map(({ text, site }) => [text, site]);

  it.each([
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['no-break spaces', text.replaceAll(' ', '\u00a0')],
    ['full-width spaces', text.replaceAll(' ', '\u3000')],
    ['a byte-order mark and an end-of-file mark', `\ufeff${text}\n\x1a`],
  ])('reads %s as the clean text', (_, saved) => {
    expect(described(saved)).toEqual(described(text));
  });
});

it.each([
  ['#inclde <a.h>', "1:2 unknown directive '#inclde'; did you mean 'include'?"],
  ['\n#include "a.h"', "2:10 cannot find the header 'a.h'"],
  ['#include “a.h”', `1:10 unexpected character '“' (U+201C); did you mean '"'?`],
  ['#if 1 ＞ 0\n#endif', "1:7 unexpected character '＞' (U+FF1E); did you mean '>'?"],
  ['#ifdef A\n', '1:2 this #ifdef has no #endif'],
  ['#if 0\n#else\n#else\n#endif', '3:2 #else cannot follow #else'],
  ['#error too  old', '1:2 #error too old'],
  ['#define F(a, b)\n F(1)', "2:2 the macro 'F' takes 2 arguments, not 1"],
  ['#define F(a)\nF(1', "2:1 this call of the macro 'F' has no closing ')'"],
  ['#define F(a, a)\nF(1, 2)', "1:14 the macro 'F' has two parameters named 'a'"],
  ['a /* b', "1:3 this comment has no closing '*/'"],
])('reports %j', (text, error) => {
  expect(errorOf(() => tokensOf(text))).toBe(error);
});
