/** Coherence: no access goes back, in modification order, behind one that happens before it. */
import type { Clock } from './clock.js';
import type { Access } from './event.js';
import { happensBefore } from './happens-before.js';
import type { Location } from './location.js';
import type { Timeline } from './timeline.js';
import type { Edge, Violation } from './violation.js';

/**
 * The position of the oldest write that a thread which knows `clock` may still read or follow, after
 * its event at `time`. It looks only from `highest` back to `lowest`.
 */
export function coherenceFloor(
  location: Location,
  timeline: Timeline,
  time: number,
  clock: Clock,
  lowest = 0,
  highest = location.writes.length - 1,
): number {
  const { writes } = location;
  for (let position = highest; position > lowest; position--) {
    const write = writes[position];
    if (isKnown(write, timeline, time, clock)) return position;
    const { readers } = write;
    if (readers === undefined) continue;
    for (let i = readers.length - 1; i >= 0; i--)
      if (isKnown(readers[i], timeline, time, clock)) return position;
  }
  return lowest;
}

/** Whether an access is in the clock, or is one of the timeline's own up to `time`. */
export function isKnown(access: Access, timeline: Timeline, time: number, clock: Clock): boolean {
  return access.time <= (access.timeline === timeline ? time : clock.get(access.timeline.slot));
}

/** Orders a location's accesses: each write, then its reads. It is NaN for an open guess. */
export function coherenceRank(access: Access): number {
  if (access.kind !== 'read') return 2 * access.position;
  return access.source === undefined ? NaN : 2 * access.source.position + 1;
}

/** The edges that lead from an access to one of a higher rank. */
export function coherencePath(from: Access, to: Access): Edge[] {
  const write = to.kind === 'read' ? (to.source ?? to) : to;
  const path: Edge[] = write === from ? [] : [{ from, name: from.kind === 'read' ? 'rb' : 'mo', to: write }];
  return write === to ? path : [...path, { from: write, name: 'rf', to }];
}

export function coherenceViolation({ accesses }: Location): Violation | undefined {
  for (const earlier of accesses) {
    for (const later of accesses) {
      if (!(coherenceRank(later) < coherenceRank(earlier) && happensBefore(earlier, later))) continue;
      const edges: Edge[] = [{ from: earlier, name: 'hb', to: later }, ...coherencePath(later, earlier)];
      return { rule: earlier.source === later ? 'no-future-read' : 'coherence', edges };
    }
  }
  return undefined;
}
