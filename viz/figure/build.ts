import type { Trace, TraceFinding } from '../../core/explain/trace.js';
import { edgesOf } from './edges.js';
import type { Figure } from './figure.js';
import { foldCrowds, foldRuns, foldStretches } from './fold.js';
import { nodesOf } from './nodes.js';

/** `opened` names the folds that the user has clicked, once for each click. */
export function figureOf(trace: Trace, finding: TraceFinding | undefined, opened: readonly string[]): Figure {
  const { events, violation } = trace;
  const blamed = new Set(violation ? violation.cycle.flatMap(({ from, to }) => [from, to]) : finding?.events);
  const { nodes: uncrowded, crowds } = foldCrowds(nodesOf(trace, blamed), trace, opened);
  const nodes = foldStretches(foldRuns(uncrowded, trace, opened), opened);
  const nodeOf = new Map<number, number>();
  nodes.forEach((node, index) => node.events.forEach((event) => nodeOf.set(event, index)));
  const nodeNear = (event: number): number | undefined => {
    for (let at = event; at >= 0; at--)
      if (events[at].thread === events[event].thread && nodeOf.has(at)) return nodeOf.get(at);
    return undefined;
  };
  return { nodes, edges: edgesOf(nodes, nodeOf, trace, violation ? undefined : finding), crowds, nodeNear };
}
