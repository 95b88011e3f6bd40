/**
 * Finds the reads that could read a write which they lead to. A program has a cycle without dependencies
 * only if one of its executions with fewer cycles has such a read, so other programs never guess.
 */
import { USUAL, type Request } from '../machine/request.js';
import { valueFor } from '../machine/step.js';
import { updateOf } from '../model/atomicity.js';
import { TRACKED_READS, readsIn } from '../model/causality.js';
import type { Clock } from '../model/clock.js';
import { Access, LOCAL, NONE, priorClockOf, reads, type Event } from '../model/event.js';
import type { Graph } from '../model/graph.js';
import { withItem } from '../model/lists.js';
import type { Location } from '../model/location.js';
import type { Timeline } from '../model/timeline.js';
import type { Value } from '../model/vocabulary.js';
import { floorOf } from './alternatives.js';
import { isIn } from './branch.js';
import type { Pace } from './pace.js';

export function readsThatMayBuffer(
  { accesses }: Graph,
  requests: readonly Request[],
  pace: Pace | undefined,
): Set<Access> {
  const found = new Set<Access>();
  const byThread = new ReadsByThread();
  let orderedCauses: Clock | undefined;
  let orderedKnown: Clock | undefined;
  for (const write of accesses) {
    const { location, priorCauses } = write;
    const request = requests[write.index];
    if (request.kind === 'load' || write.isUnordered || location.address === 0) continue;
    const known = priorClockOf(write);
    // Mostly all that leads to a write happens before it, and the work-items of a range share their clocks.
    if (priorCauses === known || (priorCauses === orderedCauses && known === orderedKnown)) continue;
    if (known.join(priorCauses) === known) {
      orderedCauses = priorCauses;
      orderedKnown = known;
      continue;
    }
    pace?.(location.accesses.length);
    if (write.kind === 'read' && writesOnCycles(write, request).length === 0) continue;
    let floor = -1;
    for (const own of byThread.at(location)) {
      const { timeline } = own[0];
      if (timeline === write.timeline) continue;
      const until = priorCauses.get(timeline.slot);
      const knownUntil = known.get(timeline.slot);
      for (let i = countUntil(own, until) - 1; i >= 0 && own[i].time > knownUntil; i--) {
        if (found.has(own[i])) continue;
        if (floor < 0) floor = floorOf(write);
        // Then the thread's earlier reads are held back too.
        if (isHeldBack(own[i], floor)) break;
        if (hasFreeSuccessor(own[i], until)) found.add(own[i]);
      }
    }
  }
  return found;
}

/** Each location's reads, in a list for each thread. */
class ReadsByThread {
  private known: Map<Location, Access[][]> | undefined = undefined;

  at(location: Location): readonly Access[][] {
    let lists = this.known?.get(location);
    if (lists) return lists;
    const byThread = new Map<Timeline, Access[]>();
    for (const read of location.accesses)
      if (read.kind !== 'write' && !read.isUnordered)
        byThread.set(read.timeline, withItem(byThread.get(read.timeline), read));
    (this.known ??= new Map()).set(location, (lists = [...byThread.values()]));
    return lists;
  }
}

/** How many of a thread's events are no later than the time. */
function countUntil(events: readonly Event[], time: number): number {
  let low = 0;
  for (let high = events.length; low < high;) {
    const middle = (low + high) >> 1;
    if (events[middle].time <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** What an update would write if it came before an update that leads to it, as it can only on a cycle. */
export function writesOnCycles(access: Access, request: Request): readonly Value[] {
  if (request.kind === 'load' || request.kind === 'store') return NONE;
  return access.location.writes.slice(floorOf(access)).flatMap((source) => {
    const taker = updateOf(source);
    const leadsHere = taker !== undefined && isIn(access.priorCauses, taker);
    return (leadsHere ? request.written(valueFor(request, source), USUAL) : undefined) ?? [];
  });
}

/** Whether the read is, or happens before, a write no later than `floor`. Then coherence keeps it from newer ones. */
function isHeldBack(read: Access, floor: number): boolean {
  const { writes } = read.location;
  for (let position = floor; position > (read.source?.position ?? 0); position--) {
    const write = writes[position];
    const clock = read.regions === LOCAL ? write.local : write.global;
    if (read.time <= (write.timeline === read.timeline ? write.time : clock.get(read.timeline.slot)))
      return true;
  }
  return false;
}

/** Whether the thread goes on, by the time given, to a write elsewhere that needs no value of the read, or to a signal. */
function hasFreeSuccessor(read: Access, until: number): boolean {
  const { events } = read.timeline;
  let time = read.time;
  for (let i = countUntil(events, time); i < events.length && events[i].time <= until; i++) {
    const event = events[i];
    // A graph that is not recorded leaves out signals and barriers.
    if (event.time !== ++time || event.kind === 'signal' || event.kind === 'entry') return true;
    if (!(event instanceof Access) || event.kind === 'read' || event.location === read.location) continue;
    if (!readsIn(event.dependencies, event).includes(read)) return true;
  }
  return time < until;
}

/**
 * Whether a read of the thread might lie on a cycle, if more reads joined the threads than this run has. The value
 * that such a read gives can reach other threads with no dependency, as through a signal or a copy of bytes.
 */
export function mayStartCycle(timeline: Timeline, { accesses }: Graph): boolean {
  const { events, slot } = timeline;
  // The last time that is a write, or leads to one, or leads to an access with no order.
  let until = 0;
  for (const access of accesses) {
    const time = access.timeline === timeline ? access.time : access.priorCauses.get(slot);
    if (time <= until) continue;
    if (access.kind !== 'read' || (access.timeline !== timeline && priorClockOf(access).get(slot) < time))
      until = time;
  }
  const earlier = events.filter((event): event is Access => reads(event) && event.time < until);
  const isContested = ({ location, time }: Access): boolean =>
    location.accesses.some((other) => other.timeline !== timeline && priorClockOf(other).get(slot) < time);
  return (
    earlier.length > TRACKED_READS ||
    earlier.some((read) => hasFreeSuccessor(read, until) && isContested(read))
  );
}

/**
 * Whether a read of the thread leads through a signal, such as its end, to an access that it need not happen before.
 * No dependency follows a signal, so even a read that the thread has branched on may then lie on a cycle.
 */
export function maySignalOnCycle({ events, slot }: Timeline, { accesses }: Graph): boolean {
  let i = events.findIndex(reads);
  if (i < 0) return false;
  while (events[i + 1]?.time === events[i].time + 1 && events[i + 1].kind !== 'signal') i++;
  const { time } = events[i];
  return accesses.some((access) => {
    const until = access.timeline.slot === slot ? 0 : access.priorCauses.get(slot);
    return until > time && priorClockOf(access).get(slot) < until;
  });
}
