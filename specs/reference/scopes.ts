import type { Scope } from '../../core/model/vocabulary.js';
import type { Event } from './events.js';

type Thread = Event['thread'];

/** Says whether two events are inclusive. */
export type Inclusion = (a: Event, b: Event) => boolean;

function onOneDevice(a: Thread, b: Thread): boolean {
  return !!a && !!b && a.placement.device !== 'host' && a.placement.device === b.placement.device;
}

export function inOneGroup(a: Thread, b: Thread): boolean {
  return onOneDevice(a, b) && a?.placement.group !== undefined && a.placement.group === b?.placement.group;
}

/** An access to local memory, and a fence with only the local flag, is at most work_group. */
function narrowedScope({ scope, regions }: Event): Scope {
  const isOnlyLocal = regions.length === 1 && regions[0] === 'local';
  return isOnlyLocal && scope !== 'work_item' ? 'work_group' : scope;
}

/** Whether an event's scope holds a thread. */
function holds(event: Event, thread: Thread): boolean {
  switch (narrowedScope(event)) {
    case 'work_item':
      return event.thread === thread && onOneDevice(event.thread, thread);
    case 'work_group':
      return inOneGroup(event.thread, thread);
    case 'device':
      return onOneDevice(event.thread, thread);
    case 'all_svm_devices':
      return true;
  }
}

export const equalScopes: Inclusion = (a, b) => narrowedScope(a) === narrowedScope(b) && holds(a, b.thread);

export const coveringScopes: Inclusion = (a, b) => holds(a, b.thread) && holds(b, a.thread);

/** What also counts as inclusive for synchronisation in the local region. */
export const groupWideScopes: Inclusion = (a, b) =>
  a.scope !== 'work_item' && b.scope !== 'work_item' && inOneGroup(a.thread, b.thread);
