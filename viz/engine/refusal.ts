import type { StepChoice, StepOffer, Trace, TraceEvent, TraceViolation } from '../../core/explain/trace.js';

/** The trace with the event that a forbidden choice would add, so that the rule's cycle can be drawn. */
export function withRefusedStep(
  trace: Trace,
  { thread, site, label, location }: StepOffer,
  { value, write }: StepChoice,
  violation: TraceViolation,
): Trace {
  const { events, edges } = trace;
  const refused = events.length;
  const isRead = value !== undefined;
  const event: TraceEvent = {
    kind: isRead ? 'read' : 'write',
    thread,
    site,
    label: isRead ? `${label.includes(' load of ') ? 'R' : 'U'} ${location} = ${value}` : `W ${location}`,
    step: trace.steps + 1,
    regions: [],
    ...(isRead && { source: write }),
  };
  // A choice that had to be tried out names its event by the place that it took.
  const known = events.findLastIndex(({ kind }) => kind !== 'initial');
  const idOf = (id: number): number => (id < 0 || (id > known && id !== write) ? refused : id);
  const cycle = violation.cycle.map(({ kind, from, to }) => ({ kind, from: idOf(from), to: idOf(to) }));
  return {
    ...trace,
    events: [...events, event],
    edges: write === undefined ? edges : [...edges, { kind: isRead ? 'rf' : 'mo', from: write, to: refused }],
    violation: { ...violation, cycle },
  };
}
