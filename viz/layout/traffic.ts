import type { FigureEdge } from '../figure/figure.js';
import { along, bottom, right, type Box, type Point } from './geometry.js';

const CELL = 5;

function cellAt(x: number, y: number): number {
  return Math.floor(y / CELL) * 2 ** 16 + Math.floor(x / CELL);
}

/** Remembers where edges run, so that later edges and labels can keep clear of them. */
export class Traffic {
  private readonly cells = new Map<number, FigureEdge[]>();

  add(edge: FigureEdge, points: readonly Point[]): void {
    for (const { x, y } of along(points, CELL / 2)) {
      const edges = this.cells.get(cellAt(x, y));
      if (edges === undefined) this.cells.set(cellAt(x, y), [edge]);
      else if (edges.at(-1) !== edge) edges.push(edge);
    }
  }

  /** Small for a crossing, and large for a shared stretch. */
  along(edge: FigureEdge, points: readonly Point[]): number {
    return along(points, CELL).filter(({ x, y }) => this.hasStranger(edge, x, y)).length;
  }

  under(edge: FigureEdge, box: Box): number {
    let count = 0;
    for (let x = box.x; x <= right(box); x += CELL - 1)
      for (let y = box.y; y <= bottom(box); y += CELL - 1) count += Number(this.hasStranger(edge, x, y));
    return count;
  }

  /** Edges of one kind with an end in common may run together. */
  private hasStranger({ kind, from, to }: FigureEdge, x: number, y: number): boolean {
    const others = this.cells.get(cellAt(x, y)) ?? [];
    return others.some((other) => other.kind !== kind || (other.from !== from && other.to !== to));
  }
}
