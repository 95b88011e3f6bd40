import type { Trace } from '../../core/explain/trace.js';
import { groupBy } from '../collections.js';
import { switchOf, type EdgeKind, type Figure, type FigureEdge, type Switch } from './figure.js';
import { orderedConflicts } from './happens-before.js';

/** Of several edges between two nodes, the first of these gives the line its look. */
const PRECEDENCE: readonly EdgeKind[] = [
  'sw',
  'barrier',
  'po',
  'runtime',
  'rf',
  'mo',
  'rb',
  'hb',
  'dependency',
];

/** The edges that are switched on. Those with the same ends become one line with all their names. */
export function shownEdges(figure: Figure, trace: Trace, hidden: readonly Switch[]): FigureEdge[] {
  // These are slow to find in a large trace, and off at first.
  const edges = [...figure.edges, ...(hidden.includes('hb') ? [] : orderedConflicts(figure.nodes, trace))];
  const shown = edges.filter(
    ({ kind, isBlamed }) => isBlamed || !hidden.some((off) => off === switchOf(kind)),
  );
  const bundles = groupBy(shown, ({ kind, from, to }) => `${from} ${to} ${kind === 'missing'}`);
  return [...bundles.values()].map((bundle) => {
    bundle.sort((a, b) => PRECEDENCE.indexOf(a.kind) - PRECEDENCE.indexOf(b.kind));
    const label = [...new Set(bundle.flatMap(({ label }) => label || []))].join(', ');
    return { ...bundle[0], label, isBlamed: bundle.some(({ isBlamed }) => isBlamed) };
  });
}
