import { expect, it } from 'vitest';
import { compileText, errorOf } from './running.js';

const inFunction = (code) =>
  `struct point { int left; } s, *p; int count, f(int); int main(void) {\n${code}\n}`;

it.each([
  ['count = 1\n  f(2);', "2:10 expected ';' after '1'"],
  ['f(1;', "2:4 expected ')' before ';'"],
  ['count = ;', "2:9 expected an expression before ';'"],
  ['if (count) {', "1:69 this '{' has no closing '}'"],
  ['itn x;', "2:1 unknown type name 'itn'; did you mean 'int'?"],
  ['bool b;', "2:1 unknown type name 'bool'; is #include <stdbool.h> missing?"],
  ['retrun count;', "2:1 unknown type name 'retrun'; did you mean 'return'?"],
  ['cuont++;', "2:1 'cuont' is not declared; did you mean 'count'?"],
  ['s.lft = 1;', "2:3 'struct point' has no member 'lft'; did you mean 'left'?"],
  [
    'p.left = 1;',
    "2:3 'struct point *' is not a struct or union, so it has no member 'left'; did you mean '->'?",
  ],
  ['s->left = 1;', "2:4 'struct point' is not a pointer; did you mean '.'?"],
  ['done: goto don;', "2:12 there is no label 'don'; did you mean 'done'?"],
  ['f(1, 2);', "2:1 'f' takes 1 argument, not 2"],
  ['f(s);', "2:1 argument 1 of 'f' needs the type 'int', but the value has the type 'struct point'"],
  ['count = 1.5 % 2;', "2:13 '%' cannot combine 'double' and 'int'"],
  ['const int c = 1; c++;', "2:18 '++' cannot change 'c', which is const"],
  ['int x, x;', "2:8 'x' is already declared in this scope"],
  ['static int x = count;', '2:16 this must be a constant expression'],
  ['switch (1) { case 1: case 1:; }', '2:22 this switch already has a case 1'],
  ['break;', "2:1 'break' is not inside a loop or a switch"],
  ['_Static_assert(sizeof(int) == 8, "wide");', '2:1 static assertion failed: "wide"'],
  ['count = 08;', "2:9 '08' is not a valid number"],
  ['f("a);', '2:3 this " has no closing " on its line'],
  ['f(“a”);', `2:3 unexpected character '“' (U+201C); did you mean '"'?`],
  ['f(1)；', "2:5 unexpected character '；' (U+FF1B); did you mean ';'?"],
  ['count = 1 – 2;', "2:11 unexpected character '–' (U+2013); did you mean '-'?"],
  ['f(1)\u037e', "2:5 unexpected character '\u037e' (U+037E); did you mean ';'?"],
  ['c\u043eunt++;', "2:1 'c\u043eunt' is not declared; did you mean 'count'? Its '\u043e' is U+043E"],
  ['f(1);\0', '2:6 unexpected character U+0000'],
])('reports %j', (code, error) => {
  expect(errorOf(() => compileText(inFunction(code)))).toBe(error);
});

it('says that C++ is not C', () => {
  expect(errorOf(() => compileText('int main() { std::cout << 1; }'))).toBe(
    "1:17 '::' is C++, and only C can be checked",
  );
});
