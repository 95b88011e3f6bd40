import fc from 'fast-check';
import { Choices } from './choices.js';
import { type Callable, Expressions } from './expressions.js';
import { Statements, showAll } from './statements.js';
import { SCALARS, type Struct, anyType, declare, defineStruct } from './types.js';

const PRELUDE = String.raw`#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
enum level { LOW = 3, HIGH = 70000 };
#define DIVISOR(x) ((x) == 0 || (x) == -1 ? 3 : (x))
#define TRUNCATE(x, type, above, below) ((type)((x) > above && (x) < below ? (x) : 1))
#define NOT_NAN(x) ((x) == (x) ? (x) : 0)
#define TYPE(x) _Generic((x), int: "int", unsigned: "unsigned", long: "long", unsigned long: "ulong", \
  long long: "llong", unsigned long long: "ullong", float: "float", double: "double", default: "small")
#define SHOW(x) _Generic((x), float: show_float, double: show_float, default: show_integer)(__LINE__, TYPE(x), x)
static void show_integer(int line, const char *type, long long x) { printf("%d %s %lld\n", line, type, x); }
/* gcc may change the sign of a zero or a NaN, even with no optimisation. */
static void show_float(int line, const char *type, double x) { printf("%d %s %.17g\n", line, type, x == 0 ? 0 : x == x ? x : 404); }
static void show_each(const char *codes, ...) {
  va_list rest;
  va_start(rest, codes);
  for (; *codes; codes++)
    if (*codes == 'd') SHOW(va_arg(rest, double));
    else if (*codes == 'l') SHOW(va_arg(rest, long));
    else SHOW(va_arg(rest, int));
  va_end(rest);
}`;

/** C programs whose output is defined, given that signed arithmetic wraps. */
export const programs: fc.Arbitrary<string> = fc
  .noBias(fc.array(fc.nat(0xffff), { maxLength: 6000, size: 'max' }))
  .map((numbers) => writeProgram(new Choices(numbers)));

function writeProgram(choose: Choices): string {
  const structs: Struct[] = [];
  const lines = [PRELUDE, ...choose.some(0, 3, () => defineStruct(choose, structs))];
  const globals = choose.some(1, 5, () => ({ name: choose.name('g'), type: anyType(choose, structs) }));
  const constants = new Expressions(choose);
  for (const { name, type } of globals)
    lines.push(`static ${declare(type, name)} = ${constants.initializer(type, 2)};`);
  const statements = new Statements(choose, structs);
  const functions: Callable[] = [];
  choose.some(0, 3, () => {
    const passable = [...SCALARS, ...structs, ...structs, ...structs];
    const [name, result] = [choose.name('f'), choose.pick(passable)];
    const parameters = choose.some(1, 3, () => ({ name: choose.name('x'), type: choose.pick(passable) }));
    const values = new Expressions(choose, [...globals, ...parameters], functions.slice(-1));
    const list = parameters.map((parameter) => declare(parameter.type, parameter.name)).join(', ');
    const exits = [`return ${values.value(result, 1)}`];
    const body = statements.block({ values, writable: parameters, exits, canPrint: false }, 1);
    lines.push(`static ${result.name} ${name}(${list}) {\n${body}\nreturn ${values.value(result, 3)};\n}`);
    lines.push(`${result.name} (*${name}_pointer)(${list}) = ${name};`);
    functions.push({ name, result, parameters });
  });
  const values = new Expressions(choose, globals, functions);
  const body = choose.some(2, 4, () =>
    statements.block({ values, writable: globals, exits: [], canPrint: true }, 2, 6),
  );
  const state = globals.map(showAll);
  return [...lines, 'int main(void) {', ...structs.map(showLayout), ...state, ...body, ...state, '}\n'].join(
    '\n',
  );
}

function showLayout({ name, members }: Struct): string {
  const whole = members.filter(({ type }) => type.kind !== 'scalar' || !type.width);
  const figures = [
    `sizeof(${name})`,
    `_Alignof(${name})`,
    ...whole.map((member) => `offsetof(${name}, ${member.name})`),
  ];
  return figures.map((figure) => `SHOW(${figure});`).join(' ');
}
