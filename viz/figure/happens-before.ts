import { HappensBefore } from '../../core/explain/happens-before.js';
import type { Trace } from '../../core/explain/trace.js';
import { groupBy } from '../collections.js';
import type { FigureEdge, FigureNode } from './figure.js';

/** For each access, the last conflicting one of each other thread that happens before it. */
export function orderedConflicts(nodes: readonly FigureNode[], trace: Trace): FigureEdge[] {
  const accesses = [...nodes.keys()].filter((node) => ['read', 'write'].includes(nodes[node].look));
  const edges: FigureEdge[] = [];
  let order: HappensBefore | undefined;
  const nameOf = (node: number): string => trace.events[nodes[node].event].location ?? '';
  for (const to of accesses) {
    const source = trace.events[nodes[to].event].source;
    const conflicts = accesses.filter(
      (from) =>
        nodes[from].thread !== nodes[to].thread &&
        (nodes[from].look === 'write' || nodes[to].look === 'write') &&
        (nameOf(from) === nameOf(to) || nodes[from].event === source),
    );
    if (conflicts.length === 0) continue;
    const before = (order ??= new HappensBefore(trace)).before(nodes[to].event);
    const ordered = conflicts.filter((from) => before.has(nodes[from].event));
    for (const own of groupBy(ordered, (from) => nodes[from].thread).values())
      edges.push({ kind: 'hb', from: own.at(-1)!, to, label: 'hb' });
  }
  return edges;
}
