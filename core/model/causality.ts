/** The causality levels: which cycles an execution may have. They need a recorded graph. */
import { Access, type Event } from './event.js';
import { findCycle, type Edge } from './violation.js';
import type { Causality, Value } from './vocabulary.js';

/** Dependency masks have a bit for each of a thread's first reads only. */
export const TRACKED_READS = 28;

/** The `po`, `rf` and barrier or runtime edges into an event, reversed. */
export function causalEdges(event: Event): Edge[] {
  const edges: Edge[] = [];
  if (event.time > 1) edges.push({ from: event, name: 'po', to: event.timeline.events[event.time - 2] });
  if (event instanceof Access) {
    if (event.source) edges.push({ from: event, name: 'rf', to: event.source });
  } else if (event.kind === 'exit' || event.kind === 'wait') {
    for (const to of event.meeting?.arrivals ?? []) edges.push({ from: event, name: 'barrier', to });
  }
  return edges;
}

/** Turns a cycle that was found along reversed edges the right way round. */
export function forwards(cycle: Edge[] | undefined): Edge[] | undefined {
  return cycle?.map(({ from, name, to }) => ({ from: to, name, to: from })).reverse();
}

export function readsIn(mask: number, { timeline }: Event): Access[] {
  return mask === 0 ? [] : (timeline.reads ?? []).filter((_, bit) => mask & (1 << bit));
}

export function causalCycle(events: readonly Event[]): Edge[] | undefined {
  return forwards(findCycle(events, causalEdges));
}

export function dependencyCycle(accesses: readonly Access[]): Edge[] | undefined {
  const edgesInto = (from: Event): Edge[] => {
    if (!(from instanceof Access)) return [];
    const edges = readsIn(from.dependencies, from).map((to): Edge => ({ from, name: 'dependency', to }));
    return from.source ? [...edges, { from, name: 'rf', to: from.source }] : edges;
  };
  return forwards(findCycle(accesses, edgesInto));
}

/** The reads from whose values a write's value is computed. */
export function dataInputs(write: Access): Access[] {
  const inputs = readsIn(write.dataDependencies, write);
  return write.dependsOnItself ? [...inputs, write] : inputs;
}

/** Whether some values come only from each other, with no read of a value in `anchors` among them. */
export function hasDataCycle(accesses: readonly Access[], anchors: ReadonlySet<Value>): boolean {
  const edgesInto = (from: Event): Edge[] =>
    from instanceof Access && from.source && !anchors.has(from.readValue)
      ? dataInputs(from.source).map((to) => ({ from, name: 'dependency', to }))
      : [];
  return findCycle(accesses, edgesInto) !== undefined;
}

/** The strictest level that allows a finished execution. */
export function causalityOf(events: readonly Event[], accesses: readonly Access[]): Causality {
  if (!causalCycle(events)) return 'strict';
  return dependencyCycle(accesses) ? 'thin-air' : 'load-buffering';
}
