/** Order: no event happens before itself. */
import type { Event } from './event.js';
import { happensBefore } from './happens-before.js';
import type { Violation } from './violation.js';

export function orderViolation(events: readonly Event[]): Violation | undefined {
  const from = events.find((event) => happensBefore(event, event));
  if (from === undefined) return undefined;
  const isOnCycle = (event: Event): boolean => happensBefore(from, event) && happensBefore(event, from);
  const to = events.find((event) => event.timeline !== from.timeline && isOnCycle(event)) ?? from;
  return {
    rule: 'order',
    edges: [
      { from, name: 'hb', to },
      { from: to, name: 'hb', to: from },
    ],
  };
}
