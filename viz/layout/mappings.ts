/** Draws each mapped interval as a bar to the left of the lanes. */
import type { Trace } from '../../core/explain/trace.js';
import type { Figure } from '../figure/figure.js';
import { abridged } from '../figure/names.js';
import { shortened } from '../words.js';
import { bottom, type Box } from './geometry.js';
import type { Measure, PlacedMapping } from './picture.js';

export const MAPPING_WIDTH = 20;
const MOST_TRACKS = 6;

const PURPOSES = { read: 'reading', write: 'writing', invalidate: 'overwriting' };

export interface Interval {
  readonly name: string;
  readonly purpose: string;
  readonly event: number;
  readonly first: number;
  /** Infinite when the memory is never unmapped. */
  readonly last: number;
  readonly track: number;
}

export function intervalsOf({ mappings }: Trace, figure: Figure, rows: readonly number[]): Interval[] {
  const intervals: Interval[] = [];
  const rowOf = (event: number | undefined): number | undefined =>
    event === undefined ? undefined : rows[figure.nodeNear(event) ?? -1];
  for (const { name, mode, mapped, unmapCall, unmapped } of mappings) {
    const first = rowOf(mapped);
    if (mapped === undefined || first === undefined) continue;
    const last = Math.max(first, rowOf(unmapped) ?? rowOf(unmapCall) ?? Infinity);
    if (first === last) continue;
    const busy = intervals.filter((other) => other.first <= last && first <= other.last);
    let track = 0;
    while (busy.some((other) => other.track === track)) track++;
    if (track < MOST_TRACKS)
      intervals.push({ name, purpose: PURPOSES[mode], event: mapped, first, last, track });
  }
  return intervals;
}

export function placeMapping(
  { name, purpose, event, first, last, track }: Interval,
  rows: ReadonlyMap<number, Box>,
  left: number,
  end: number,
  measure: Measure,
): PlacedMapping {
  const { y } = rows.get(first)!;
  const height = (last === Infinity ? end : bottom(rows.get(last)!)) - y;
  const label = `${abridged(name)} mapped for ${purpose}`;
  const shortLabel = [label, `${shortened(abridged(name), 12)} mapped`, 'mapped'].find(
    (text) => measure(text, 'detail') + 8 <= height,
  );
  const box = { x: left + track * MAPPING_WIDTH, y, width: MAPPING_WIDTH - 4, height };
  return { label, shortLabel: shortLabel ?? '', box, event };
}
