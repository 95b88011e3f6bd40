import type { Choices } from './choices.js';
import { type CType, FLOATS, INTEGERS, type Scalar, type Struct, type Variable } from './types.js';

export interface Callable {
  name: string;
  result: Scalar | Struct;
  parameters: Variable[];
}

const INTEGER_LITERALS = `0 1 2 7 100 127 128 255 256 32767 32768 65535 65536 16777217 2147483647 2147483648
  0x7fffffff 0x80000000 0xffffffff 4294967295 4294967296 9007199254740991 9007199254740993 0777 0b101
  9223372036854775807 0x8000000000000000 0xffffffffffffffff 0x8000008000000001 0x123456789abcdef0`.split(
  /\s+/,
);
const OTHER_INTEGERS = ["'a'", "'\\xff'", "'\\n'", "'\\0'", 'LOW', 'HIGH', 'sizeof(long)', 'sizeof "ab"'];
const FLOAT_LITERALS =
  '0.0 1.0 0.1 2.5 .3 1e-7 3.14159265358979 16777217. 1e10 1e19 1e38 1e-40 0x1.8p3 0x1p-24'.split(' ');
const WRAPPING = ['+', '-', '*', '&', '|', '^'];
const TESTS = ['<', '<=', '>', '>=', '==', '!=', '&&', '||'];

/** Expressions with no side effect and no undefined behaviour. With no variables they are constant. */
export class Expressions {
  constructor(
    private readonly choose: Choices,
    readonly variables: readonly Variable[] = [],
    readonly functions: readonly Callable[] = [],
  ) {}

  with(variable: Variable): Expressions {
    return new Expressions(this.choose, [...this.variables, variable], this.functions);
  }

  any(depth: number): string {
    return this.choose.oneIn(4) ? this.float(depth) : this.integer(depth);
  }

  /** What may be converted to the type. */
  value(type: CType, depth: number): string {
    if (type.kind === 'scalar')
      return type.isFloat || type.name === '_Bool' ? this.any(depth) : this.integer(depth);
    const sources = this.variables
      .filter((variable) => variable.type === type)
      .map(
        ({ name }) =>
          () =>
            name,
      );
    const calls = this.functions.filter(({ result }) => result === type && depth > 0);
    const one = (): string =>
      this.choose.either(
        () => `(${(type as Struct).name})${this.initializer(type, depth - 1)}`,
        ...sources,
        ...calls.map((callee) => () => this.call(callee, depth)),
      );
    return this.choose.oneIn(5) ? `(${this.any(0)} ? ${one()} : ${one()})` : one();
  }

  initializer(type: CType, depth: number): string {
    const { choose } = this;
    if (type.kind === 'scalar') return this.value(type, depth);
    const parts =
      type.kind === 'array'
        ? Array.from({ length: type.length }, (_, i) => ({ designator: `[${i}]`, type: type.element }))
        : type.members.map(({ name, type }) => ({ designator: `.${name}`, type }));
    const items = choose.either(
      () => parts.slice(0, 1 + choose.below(parts.length)).map((part) => this.initializer(part.type, depth)),
      () => parts.map((part) => this.withoutBraces(part.type)),
      () =>
        choose.some(1, 3, () => {
          const part = choose.pick(parts);
          return `${part.designator} = ${this.initializer(part.type, depth)}`;
        }),
    );
    return `{ ${items.join(', ')} }`;
  }

  private withoutBraces(type: CType): string {
    if (type.kind === 'scalar') return this.value(type, 0);
    const parts =
      type.kind === 'array'
        ? new Array<CType>(type.length).fill(type.element)
        : type.members.map((it) => it.type);
    return parts.map((part) => this.withoutBraces(part)).join(', ');
  }

  /** A scalar within the object. */
  leaf({ name, type }: Variable, depth: number): { name: string; type: Scalar } {
    if (type.kind === 'scalar') return { name, type };
    if (type.kind === 'struct') {
      const member = this.choose.pick(type.members);
      return this.leaf({ name: `${name}.${member.name}`, type: member.type }, depth);
    }
    const index =
      depth > 0 ? `(unsigned)${this.integer(depth - 1)} % ${type.length}` : this.choose.below(type.length);
    const element = this.choose.pick([`${name}[${index}]`, `(*(${name} + ${index}))`, `(${index})[${name}]`]);
    return this.leaf({ name: element, type: type.element }, depth);
  }

  private call({ name, parameters }: Callable, depth: number): string {
    const callee = this.choose.pick([name, `(*${name})`, `${name}_pointer`]);
    return `${callee}(${parameters.map(({ type }) => this.value(type, depth - 2)).join(', ')})`;
  }

  private operand(isFloat: boolean, depth: number): string {
    const { choose, variables, functions } = this;
    if (variables.length > 0 && choose.below(4) > 0) {
      const callee =
        depth > 0 && functions.length > 0 && choose.oneIn(3) ? choose.pick(functions) : undefined;
      const whole = callee ? { name: this.call(callee, depth), type: callee.result } : choose.pick(variables);
      const { name, type } = this.leaf(whole, depth);
      if (type.isFloat === isFloat) return name;
    }
    if (isFloat) return choose.pick(FLOAT_LITERALS) + choose.pick(['', 'f']);
    if (choose.oneIn(8)) return `(${choose.pick(OTHER_INTEGERS)})`;
    return choose.pick(INTEGER_LITERALS) + choose.pick(['', '', '', 'u', 'L', 'UL', 'll', 'ull']);
  }

  integer(depth: number): string {
    const { choose } = this;
    if (depth <= 0) return this.operand(false, 0);
    const inner = (): string => this.integer(depth - 1);
    return choose.either(
      () => this.operand(false, depth),
      () => `(${inner()} ${choose.pick(WRAPPING)} ${inner()})`,
      () =>
        `(${inner()} ${choose.pick([...WRAPPING, ...TESTS])} ${inner()} ${choose.pick([...WRAPPING, ...TESTS])} ${inner()})`,
      () => `(${inner()} ${choose.pick(['/', '%'])} DIVISOR(${inner()}))`,
      () => `(${inner()} ${choose.pick(['<<', '>>'])} (${inner()} & 31))`,
      () => `((${inner()} + 0L) ${choose.pick(['<<', '>>'])} (${inner()} & 63))`,
      () => `(${choose.pick(['-', '~', '!', '+'])}${inner()})`,
      () => `((${choose.pick(INTEGERS).name})${inner()})`,
      () => `(${this.any(depth - 1)} ${choose.pick(TESTS)} ${this.any(depth - 1)})`,
      () => `(${this.any(depth - 1)} ? ${inner()} : ${inner()})`,
      () => `(${inner()} ?: ${inner()})`,
      () => {
        const limits = [
          'signed char, -128, 127',
          'int, -2e9, 2e9',
          'unsigned, -1, 4e9',
          'long, -9e18, 9e18',
          'unsigned long, -1, 18e18',
        ];
        return `TRUNCATE(${this.float(depth - 1)}, ${choose.pick(limits)})`;
      },
    );
  }

  float(depth: number): string {
    const { choose } = this;
    if (depth <= 0) return this.operand(true, 0);
    const [inner, any] = [() => this.float(depth - 1), () => this.any(depth - 1)];
    return choose.either(
      () => this.operand(true, depth),
      () => `(${inner()} ${choose.pick(['+', '-', '*'])} ${any()})`,
      () => `(${any()} ${choose.pick(['+', '-', '*', '/'])} ${inner()})`,
      () => `(-${inner()})`,
      () => `((${choose.pick(FLOATS).name})${any()})`,
      () => `(${any()} ? ${inner()} : ${any()})`,
    );
  }
}
