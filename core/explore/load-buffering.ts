/**
 * Finds the reads that could read a write which they lead to. A program has a cycle without dependencies
 * only if one of its executions with fewer cycles has such a read, so other programs never guess.
 */
import { USUAL, type Request } from '../machine/request.js';
import { valueFor } from '../machine/step.js';
import { updateOf } from '../model/atomicity.js';
import { readsIn } from '../model/causality.js';
import type { Clock } from '../model/clock.js';
import { Access, LOCAL, NONE, priorClockOf } from '../model/event.js';
import type { Graph } from '../model/graph.js';
import type { Value } from '../model/vocabulary.js';
import { floorOf, type Pace } from './alternatives.js';
import { isIn } from './branch.js';

export function readsThatMayBuffer(
  { accesses }: Graph,
  requests: readonly Request[],
  pace: Pace | undefined,
): Set<Access> {
  const found = new Set<Access>();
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
    for (const read of location.accesses) {
      if (read.kind === 'write' || read.timeline === write.timeline || read.isUnordered) continue;
      const { slot } = read.timeline;
      if (priorCauses.get(slot) < read.time || known.get(slot) >= read.time || found.has(read)) continue;
      if (floor < 0) floor = floorOf(write);
      if (!isHeldBack(read, floor) && hasFreeSuccessor(read, priorCauses.get(slot))) found.add(read);
    }
  }
  return found;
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
  for (let position = floor; position > 0; position--) {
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
  for (let i = events.indexOf(read) + 1; i < events.length && events[i].time <= until; i++) {
    const event = events[i];
    // A graph that is not recorded leaves out signals and barriers.
    if (event.time !== ++time || event.kind === 'signal' || event.kind === 'entry') return true;
    if (!(event instanceof Access) || event.kind === 'read' || event.location === read.location) continue;
    if (!readsIn(event.dependencies, event).includes(read)) return true;
  }
  return time < until;
}
