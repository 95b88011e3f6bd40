/** An execution is an interleaving when `po`, `rf`, `mo`, `rb` and barriers make no cycle. It needs a recorded graph. */
import { causalEdges, forwards } from './causality.js';
import { Access, type Event } from './event.js';
import type { Graph } from './graph.js';
import { findCycle, type Edge, type Violation } from './violation.js';

export function interleavingViolation(roots: readonly Event[]): Violation | undefined {
  const edges = forwards(findCycle(roots, edgesInto));
  return edges && { rule: 'interleaving', edges };
}

/** Each edge of a graph with no guess leads to a later event, but from an access that was not the newest in its location. */
export function isInterleaving({ accesses }: Graph): boolean {
  const overtaken = accesses.filter(({ writesAfter }) => writesAfter > 0);
  return overtaken.length === 0 || findCycle(overtaken, edgesInto) === undefined;
}

function edgesInto(event: Event): Edge[] {
  const edges = causalEdges(event);
  if (event instanceof Access && event.position > 0) {
    const overwritten = event.location.writes[event.position - 1];
    edges.push({ from: event, name: 'mo', to: overwritten });
    for (const to of overwritten.readers ?? []) if (to !== event) edges.push({ from: event, name: 'rb', to });
  }
  return edges;
}
