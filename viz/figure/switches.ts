import { groupBy } from '../collections.js';
import { switchOf, type EdgeKind, type FigureEdge, type Switch } from './figure.js';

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
export function shownEdges(edges: readonly FigureEdge[], hidden: readonly Switch[]): FigureEdge[] {
  const shown = edges.filter(
    ({ kind, isBlamed }) => isBlamed || !hidden.some((off) => off === switchOf(kind)),
  );
  const bundles = groupBy(shown, ({ kind, from, to }) => `${from} ${to} ${kind === 'missing'}`);
  return [...bundles.values()].map((bundle) => {
    bundle.sort((a, b) => PRECEDENCE.indexOf(a.kind) - PRECEDENCE.indexOf(b.kind));
    const label = bundle.flatMap(({ label }) => label || []).join(', ');
    return { ...bundle[0], label, isBlamed: bundle.some(({ isBlamed }) => isBlamed) };
  });
}
