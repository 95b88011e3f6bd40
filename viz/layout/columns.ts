/** Gives the lanes their widths and their places across the picture. */
import { largest } from '../collections.js';
import { childrenOf, type Lane } from './lanes.js';
import type { LaneKind, Measure } from './picture.js';

const NESTING = 4;
const BETWEEN_LANES = 4;
const LABEL_MARGIN = 8;

export interface Column {
  /** The left side and the width of its nodes. */
  readonly x: number;
  readonly width: number;
  readonly threads: readonly number[];
}

export interface Band {
  readonly kind: LaneKind;
  readonly label: string;
  readonly depth: number;
  readonly x: number;
  readonly width: number;
}

/** `margin` is the room for edges on each side of a column's nodes. */
export function placeColumns(
  lanes: readonly Lane[],
  start: number,
  margin: number,
  nodeWidthOf: (threads: readonly number[]) => number,
  measure: Measure,
): { columns: Column[]; bands: Band[] } {
  const columns: Column[] = [];
  const bands: Band[] = [];
  const contentOf = (lane: Lane): number =>
    lane.children.size === 0
      ? nodeWidthOf(lane.threads) + 2 * margin
      : childrenOf(lane).reduce((sum, child) => sum + widthOf(child) + BETWEEN_LANES, 0) +
        (2 * NESTING - BETWEEN_LANES);
  const widthOf = (lane: Lane): number =>
    largest([contentOf(lane), Math.ceil(measure(lane.label, 'lane')) + 2 * LABEL_MARGIN]);

  const placeAll = (siblings: readonly Lane[], x: number, depth: number): void => {
    for (const lane of siblings) {
      const { kind, label, threads } = lane;
      const width = widthOf(lane);
      const left = x + Math.round((width - contentOf(lane)) / 2);
      bands.push({ kind, label, depth, x, width });
      if (lane.children.size > 0) placeAll(childrenOf(lane), left + NESTING, depth + 1);
      else columns.push({ x: left + margin, width: nodeWidthOf(threads), threads });
      x += width + BETWEEN_LANES * (depth === 0 ? 2 : 1);
    }
  };
  placeAll(lanes, start, 0);
  return { columns, bands };
}
