import type { Choices } from './choices.js';

export interface Scalar {
  kind: 'scalar';
  name: string;
  isFloat: boolean;
  /** For a bit-field. */
  width?: number;
}
export interface Struct {
  kind: 'struct';
  name: string;
  members: Variable[];
}
export type CType = Scalar | Struct | { kind: 'array'; element: CType; length: number };

export interface Variable {
  name: string;
  type: CType;
}

const scalar = (name: string, isFloat = false): Scalar => ({ kind: 'scalar', name, isFloat });

export const INTEGERS = [
  ...['int', 'unsigned', 'long', 'unsigned long', 'long long', 'unsigned long long'],
  ...['char', 'signed char', 'unsigned char', 'short', 'unsigned short', '_Bool', 'enum level'],
].map((name) => scalar(name));
export const FLOATS = [scalar('float', true), scalar('double', true)];
export const SCALARS = [...INTEGERS, ...FLOATS, ...FLOATS];

// Compilers disagree on arithmetic with a bit-field of 33 to 63 bits.
const BIT_FIELDS = Object.entries({
  int: 32,
  unsigned: 32,
  'unsigned char': 8,
  short: 16,
  long: 32,
  'unsigned long': 32,
  _Bool: 1,
});

export function declare(type: CType, name: string): string {
  if (type.kind === 'array') return declare(type.element, `${name}[${type.length}]`);
  return `${type.name} ${name}${type.kind === 'scalar' && type.width ? ` : ${type.width}` : ''}`;
}

export function anyType(choose: Choices, structs: readonly Struct[], depth = 2): CType {
  const kind = choose.below(5);
  if (kind === 3 && structs.length > 0) return choose.pick(structs);
  if (kind === 4 && depth > 0)
    return { kind: 'array', element: anyType(choose, structs, depth - 1), length: 1 + choose.below(3) };
  return choose.pick(SCALARS);
}

/** Adds a struct to the list, and gives its definition. */
export function defineStruct(choose: Choices, structs: Struct[]): string {
  const members: Variable[] = [];
  const lines = choose.some(1, 6, () => {
    const [base, bits] = choose.pick(BIT_FIELDS);
    const isBitField = choose.oneIn(2);
    const type = isBitField
      ? { ...scalar(base), width: 1 + choose.below(bits) }
      : anyType(choose, structs, 1);
    const name = choose.name('m');
    members.push({ name, type });
    const gap = choose.oneIn(6) ? `${base} : ${choose.oneIn(2) ? 0 : choose.below(bits + 1)}; ` : '';
    const alignment =
      !isBitField && choose.oneIn(12) ? ` __attribute__((aligned(${2 ** choose.below(5)})))` : '';
    return `  ${gap}${declare(type, name)}${alignment};`;
  });
  const name = `struct ${choose.name('s')}`;
  structs.push({ kind: 'struct', name, members });
  const text = `${name} {\n${lines.join('\n')}\n}${choose.oneIn(5) ? ' __attribute__((packed))' : ''};`;
  return choose.oneIn(6) ? `#pragma pack(push, ${2 ** choose.below(3)})\n${text}\n#pragma pack(pop)` : text;
}

/** Each scalar within an object. */
export function leavesOf({ name, type }: Variable): { name: string; type: Scalar }[] {
  if (type.kind === 'scalar') return [{ name, type }];
  const parts =
    type.kind === 'array'
      ? Array.from({ length: type.length }, (_, i) => ({ name: `${name}[${i}]`, type: type.element }))
      : type.members.map((member) => ({ name: `${name}.${member.name}`, type: member.type }));
  return parts.flatMap(leavesOf);
}
