/**
 * Twins are threads that the program cannot tell apart. As long as two have read the same writes, the later
 * one's next access is made to depend on the earlier one's. Any execution can be relabelled to fit that.
 */
import type { Request } from '../machine/request.js';
import type { Thread } from '../machine/thread.js';
import { Access } from '../model/event.js';

/** How many accesses the thread has made, if they are all reads that its twin made alike. Else -1. */
function readsInCommon({ timeline: { events }, childCount }: Thread): number {
  // The threads that twins start may read different writes, and tell them.
  if (childCount > 0) return -1;
  let count = 0;
  for (const event of events) {
    if (!(event instanceof Access)) continue;
    const { leader, kind, source, variant } = event;
    if (kind !== 'read' || leader?.kind !== 'read' || source === undefined) return -1;
    // Each free choice has a location of its own, so those never match.
    if (leader.source !== source || leader.variant !== variant) return -1;
    count++;
  }
  return count;
}

function accessAt({ timeline: { events } }: Thread, ordinal: number): Access | undefined {
  let left = ordinal;
  for (const event of events) if (event instanceof Access && left-- === 0) return event;
  return undefined;
}

/** The twin that must take its step before this thread does, or the thread itself. */
export function firstInLine(thread: Thread): Thread {
  let first = thread;
  for (let { twin } = first; twin?.request; { twin } = first) {
    const count = readsInCommon(first);
    if (count < 0 || accessAt(twin, count)) break;
    first = twin;
  }
  return first;
}

/** Makes the thread's next access depend on the same access of its twin, and gives that. */
export function followLeader(thread: Thread): Access | undefined {
  const count = readsInCommon(thread);
  const leader = count < 0 || thread.twin === undefined ? undefined : accessAt(thread.twin, count);
  if (leader === undefined) return undefined;
  const { timeline } = thread;
  timeline.causes = timeline.causes.join(leader.causes).raise(leader.timeline.slot, leader.time);
  return leader;
}

/** Twins that only read the oldest write in reach wait for nothing, so they can be the first in line. */
export function isOutOfLine({ leader }: Access, { isWeak, ways }: Request, oldest: Access): boolean {
  return leader !== undefined && !isWeak && ways === 1 && leader.source !== oldest;
}
