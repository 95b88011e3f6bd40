import { SIZE_OF } from '../../../core/lang/ir.js';
import type { BinaryOperator, Comparison, ScalarType, UpdateOperator } from '../../../core/lang/ir.js';
import { UnsupportedError } from '../../../core/lang/source.js';

/** A location or a private variable. Sizes are in bytes. */
export interface MemoryObject {
  readonly name: string;
  readonly size: number;
}

export interface Pointer {
  readonly object: MemoryObject;
  readonly offset: number;
}

export type Datum = bigint | Pointer;

export function unsupported(what: string): never {
  throw new UnsupportedError(`the reference does not run ${what}`);
}

export function integer(datum: Datum): bigint {
  return typeof datum === 'bigint' ? datum : unsupported('arithmetic on an address');
}

export function truth(holds: boolean): bigint {
  return holds ? 1n : 0n;
}

export function same(left: Datum, right: Datum): boolean {
  if (typeof left === 'bigint' || typeof right === 'bigint') return left === right;
  return left.object === right.object && left.offset === right.offset;
}

export function convert(type: ScalarType, datum: Datum): Datum {
  if (type.startsWith('f')) unsupported('floating point');
  if (typeof datum !== 'bigint' && SIZE_OF[type] === SIZE_OF.ptr) return datum;
  return (type.startsWith('i') ? BigInt.asIntN : BigInt.asUintN)(8 * SIZE_OF[type], integer(datum));
}

type Operator = BinaryOperator | Exclude<UpdateOperator, 'exchange'>;

// A path that divides by zero stops there, so the zero that these give is never seen.
const OPERATORS: Record<Operator, (left: bigint, right: bigint, bits: bigint) => bigint> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => (b === 0n ? 0n : a / b),
  rem: (a, b) => (b === 0n ? 0n : a % b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  nand: (a, b) => ~(a & b),
  shl: (a, b, bits) => a << (b & (bits - 1n)),
  shr: (a, b, bits) => a >> (b & (bits - 1n)),
  min: (a, b) => (a < b ? a : b),
  max: (a, b) => (a > b ? a : b),
};

export function calculate(operator: Operator, type: ScalarType, left: Datum, right: Datum): Datum {
  return convert(type, OPERATORS[operator](integer(left), integer(right), BigInt(8 * SIZE_OF[type])));
}

export function compare(operator: Comparison, left: Datum, right: Datum): bigint {
  if (operator === 'eq' || operator === 'ne') return truth(same(left, right) === (operator === 'eq'));
  const [a, b] = [left, right].map((datum) => (typeof datum === 'bigint' ? datum : datum.offset));
  return truth({ lt: a < b, le: a <= b, gt: a > b, ge: a >= b }[operator]);
}

export function displace(base: Datum, bytes: bigint): Datum {
  return typeof base === 'bigint' ? base + bytes : { ...base, offset: base.offset + Number(bytes) };
}
