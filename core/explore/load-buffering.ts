/**
 * Finds the reads that could read a write which they lead to. A program has a cycle without dependencies
 * only if one of its executions with fewer cycles has such a read, so other programs never guess.
 */
import { readsIn } from '../model/causality.js';
import type { Clock } from '../model/clock.js';
import { Access, LOCAL } from '../model/event.js';
import type { Graph } from '../model/graph.js';
import { floorOf } from './alternatives.js';

export function readsThatMayBuffer({ accesses }: Graph): Set<Access> {
  const found = new Set<Access>();
  let orderedCauses: Clock | undefined;
  let orderedKnown: Clock | undefined;
  for (const write of accesses) {
    const { location, priorCauses } = write;
    if (write.kind === 'read' || write.isUnordered || location.address === 0) continue;
    const known = write.regions === LOCAL ? write.priorLocal : write.priorGlobal;
    // Mostly all that leads to a write happens before it, and the work-items of a range share their clocks.
    if (priorCauses === orderedCauses && known === orderedKnown) continue;
    if (known.join(priorCauses) === known) {
      orderedCauses = priorCauses;
      orderedKnown = known;
      continue;
    }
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
