/** Why a choice is not on offer, where that shows without taking it. */
import { requestOf } from '../machine/step.js';
import type { Thread } from '../machine/thread.js';
import { updateOf } from '../model/atomicity.js';
import { isKnown } from '../model/coherence.js';
import type { Access, Event } from '../model/event.js';
import type { CycleEdge, TraceViolation } from './trace.js';

/** Stands for the event that the choice would add. */
const NEW = -1;

/** The choice reads or follows `write`, and `floor` is the position of the oldest write that coherence allows. */
export function evidentViolation(
  thread: Thread,
  write: Access,
  isWrite: boolean,
  floor: number,
  idOf: (event: Event) => number,
): Omit<TraceViolation, 'message'> | undefined {
  const { kind, object } = requestOf(thread);
  const { timeline } = thread;
  if (write.position < floor) {
    const newer = write.location.writes[floor];
    const clock = object ? thread.clockFor(object) : thread.clockIn(write.regions);
    const known =
      [newer, ...(newer.readers ?? [])].find((it) => isKnown(it, timeline, timeline.time, clock)) ?? newer;
    const cycle: CycleEdge[] = [
      { kind: known.timeline === timeline ? 'po' : 'hb', from: idOf(known), to: NEW },
      { kind: isWrite ? 'mo' : 'rb', from: NEW, to: idOf(newer) },
    ];
    if (known !== newer) cycle.push({ kind: 'rf', from: idOf(newer), to: idOf(known) });
    return { rule: 'coherence', cycle };
  }
  const update = isWrite ? updateOf(write) : undefined;
  if (update === undefined) return undefined;
  const [reader, between] = kind === 'store' ? [idOf(update), NEW] : [NEW, idOf(update)];
  return {
    rule: 'atomicity',
    cycle: [
      { kind: 'rb', from: reader, to: between },
      { kind: 'mo', from: between, to: reader },
    ],
  };
}
