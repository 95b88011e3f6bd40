/** Lays out structs and unions as the System V ABI for x86-64 does. */
import { integerOfSize } from './basic.js';
import { isSigned } from '../constants.js';
import { alignmentOf, roundUp, scalarOf, sizeOf } from './queries.js';
import type { Layout, Member, Type } from './type.js';

export interface Field {
  readonly name?: string;
  readonly type: Type;
  readonly width?: number;
  readonly isPacked?: boolean;
  /** From `_Alignas` or the `aligned` attribute. */
  readonly alignment?: number;
}

export interface LayoutRules {
  readonly isUnion?: boolean;
  readonly isPacked?: boolean;
  /** From `#pragma pack`. */
  readonly mostAlignment?: number;
  readonly leastAlignment?: number;
}

interface PlacedBits {
  readonly name: string;
  readonly type: Type;
  readonly start: number;
  readonly width: number;
  readonly isTight: boolean;
}

export function layOut(fields: readonly Field[], rules: LayoutRules = {}): Layout {
  const members: Member[] = [];
  let alignment = rules.leastAlignment ?? 1;
  let nextBit = 0;
  let bitCount = 0;
  let run: PlacedBits[] = [];
  const endRun = (): void => {
    const bytes = { first: Math.floor((run[0]?.start ?? 0) / 8), end: Math.ceil(nextBit / 8) };
    for (const field of run) members.push(bitField(field, bytes));
    run = [];
  };
  for (const field of fields) {
    const { name, type, width } = field;
    if (!width || rules.isUnion) endRun();
    const isPacked = rules.isPacked || field.isPacked;
    // Under `#pragma pack`, even a packed bit-field aligns its struct.
    const wanted = Math.max(
      isPacked && !(width && rules.mostAlignment) ? 1 : alignmentOf(type),
      field.alignment ?? 1,
    );
    const own = Math.min(wanted, rules.mostAlignment || Infinity);
    const unit = 8 * sizeOf(type);
    let start = rules.isUnion ? 0 : nextBit;
    if (width === undefined) {
      start = roundUp(start, 8 * own);
      members.push({ name, type, offset: start / 8 });
    } else {
      const isTight = Boolean(isPacked || rules.mostAlignment);
      if (width === 0 || (!isTight && (start % unit) + width > unit)) start = roundUp(start, unit);
      if (name !== undefined) run.push({ name, type, start, width, isTight });
    }
    if (width === undefined || name !== undefined) alignment = Math.max(alignment, own);
    nextBit = start + (width ?? unit);
    bitCount = Math.max(bitCount, nextBit);
  }
  endRun();
  return { members, paths: pathsOf(members), size: roundUp(Math.ceil(bitCount / 8), alignment), alignment };
}

/** The unit is the narrowest that holds the field. */
function bitField(
  { name, type, start, width, isTight }: PlacedBits,
  bytes: { first: number; end: number },
): Member {
  const shiftIn = (size: number): number => start % (isTight ? 8 : 8 * size);
  const size = [1, 2, 4].find((candidate) => shiftIn(candidate) + width <= 8 * candidate) ?? 8;
  const shift = shiftIn(size);
  const unit = integerOfSize(size, isSigned(scalarOf(type))).scalar;
  const offset = (start - shift) / 8;
  const run = { offset: bytes.first - offset, size: bytes.end - bytes.first };
  return { name, type, offset, bits: { unit, shift, width, run } };
}

function pathsOf(members: readonly Member[]): Map<string, readonly number[]> {
  const paths = new Map<string, readonly number[]>();
  members.forEach(({ name, type }, index) => {
    if (name !== undefined) paths.set(name, [index]);
    else if (type.kind === 'record')
      for (const [inner, path] of type.record.layout?.paths ?? []) paths.set(inner, [index, ...path]);
  });
  return paths;
}
