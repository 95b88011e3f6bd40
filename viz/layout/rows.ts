/** Time runs down: a node lies below what it follows, reads from or synchronises with. */
import type { Trace } from '../../core/explain/trace.js';
import { groupBy, largest } from '../collections.js';
import type { Figure, FigureEdge } from '../figure/figure.js';

/** The row of each node, from 0. Initial values get -1. */
export function assignRows({ nodes, edges }: Figure, { threads, language }: Trace): number[] {
  // Litmus tests such as 2+2W are easier to read with their writes level.
  const descending = ['rf', 'sw', 'runtime', 'hb', ...(language === 'c' ? ['mo'] : [])];
  const causes = groupBy(
    edges.filter(({ kind, from, to }) => from < to && descending.includes(kind)),
    ({ to }) => to,
  );
  const barriers = groupBy(nodes.keys(), (node) => nodes[node].barrier);
  const rows: number[] = [];
  const nextFree = new Map<number, number>();
  let floor = 0;

  // A call and its command stand side by side.
  const isLevel = ({ kind, from, to }: FigureEdge): boolean => {
    const ends = [from, to].map((node) => threads[nodes[node].thread]?.kind);
    return kind === 'runtime' && ends.includes('host') && ends.includes('command');
  };
  const earliest = (node: number): number =>
    largest(
      (causes.get(node) ?? []).map((edge) => (rows[edge.from] ?? -1) + (isLevel(edge) ? 0 : 1)),
      Math.max(floor, nextFree.get(nodes[node].thread) ?? 0),
    );

  nodes.forEach(({ look, thread, barrier }, node) => {
    if (look === 'initial') rows[node] = -1;
    else if (thread < 0) floor = (rows[node] = largest(nextFree.values(), floor)) + 1;
    else if (rows[node] === undefined) {
      const level = barrier === undefined ? [node] : barriers.get(barrier)!;
      const row = largest(level.map(earliest));
      for (const member of level) nextFree.set(nodes[member].thread, (rows[member] = row) + 1);
    }
  });
  return rows;
}
