/** Turns a broken rule into a cycle of edges that a reader can follow. */
import { coherencePath, coherenceRank } from '../model/coherence.js';
import { Access, isFence, type Event } from '../model/event.js';
import type { Graph } from '../model/graph.js';
import { happensBefore } from '../model/happens-before.js';
import type { Edge, Violation } from '../model/violation.js';
import { HappensBefore, joined } from './happens-before.js';
import type { CycleEdge, Trace, TraceViolation } from './trace.js';

const MESSAGES: ReadonlyMap<string, string> = new Map([
  ['order', 'No event may happen before itself.'],
  [
    'coherence',
    'An access may not go back, in the modification order of its location, behind one that happens before it.',
  ],
  ['no-future-read', 'A read may not happen before the write that it reads.'],
  ['visibility', 'A plain read must read a write that happens before it.'],
  ['atomicity', 'A read-modify-write must read the write just before it in modification order.'],
  ['scoped-sc', 'The seq_cst operations of inclusive scopes must fit one total order.'],
  ['rc11-sc', 'The seq_cst operations must fit one total order.'],
  ['interleaving', 'Under the sc model, an execution must be an interleaving of its threads.'],
  [
    'causality',
    'At this causality level, no read may take its value from a write that it leads to in this way.',
  ],
]);

export function messageOf(rule: string): string {
  return MESSAGES.get(rule) ?? `The rule ${rule} forbids it.`;
}

export function describeViolation(
  { rule, edges }: Violation,
  graph: Graph,
  trace: Pick<Trace, 'events' | 'edges' | 'barriers'>,
  idOf: (event: Event) => number,
): TraceViolation {
  const order = new HappensBefore(trace);
  const cycle = edges
    .flatMap((edge) => (edge.name === 'sc' ? behindSeqCstEdge(edge, graph) : edge))
    .flatMap(({ name, from, to }): CycleEdge[] => {
      const edge = { kind: name === 'sc' ? 'hb' : name, from: idOf(from), to: idOf(to) };
      return (name === 'hb' && edge.from >= 0 && edge.to >= 0 && order.path(edge.from, edge.to)) || [edge];
    });
  return {
    rule,
    message: messageOf(rule),
    cycle: rule === 'visibility' ? cycle : tidied(cycle, trace.events),
  };
}

/** Starts where program order begins in the first thread, so that equal cycles read alike. */
function tidied(cycle: readonly CycleEdge[], events: Trace['events']): CycleEdge[] {
  const isStart = (at: number): boolean => cycle[at].kind === 'po' && cycle.at(at - 1)?.kind !== 'po';
  const starts = [...cycle.keys()].filter(isStart);
  const threadAt = (at: number): number => events[cycle[at].from]?.thread ?? Infinity;
  const [first = 0] = starts.sort((a, b) => threadAt(a) - threadAt(b) || cycle[a].from - cycle[b].from);
  return joined([...cycle.slice(first), ...cycle.slice(0, first)]);
}

/** Why one seq_cst event must come before another. */
function behindSeqCstEdge({ from, to }: Edge, { events }: Graph): Edge[] {
  const link = (a: Event, b: Event): Edge[] =>
    a === b ? [] : [{ from: a, name: isSequenced(a, b) ? 'po' : 'hb', to: b }];
  if (happensBefore(from, to)) return link(from, to);
  for (const leads of [isSequenced, happensBefore]) {
    const starts = [from, ...(isFence(from) ? events.filter((event) => leads(from, event)) : [])];
    const ends = [to, ...(isFence(to) ? events.filter((event) => leads(event, to)).reverse() : [])];
    for (const between of [byCoherence, byHappensBefore])
      for (const start of starts)
        for (const end of ends) {
          const middle = between(start, end, leads === isSequenced);
          if (middle) return [...link(from, start), ...middle, ...link(end, to)];
        }
  }
  return link(from, to);
}

function isSequenced(a: Event, b: Event): boolean {
  return a.timeline === b.timeline && a.time < b.time;
}

function byCoherence(from: Event, to: Event, mustEndAtWrite: boolean): Edge[] | undefined {
  if (!(from instanceof Access && to instanceof Access) || (mustEndAtWrite && to.kind === 'read'))
    return undefined;
  const leads = from.location === to.location && coherenceRank(from) < coherenceRank(to);
  return leads ? coherencePath(from, to) : undefined;
}

function byHappensBefore(from: Event, to: Event): Edge[] | undefined {
  return happensBefore(from, to) ? [{ from, name: 'hb', to }] : undefined;
}
