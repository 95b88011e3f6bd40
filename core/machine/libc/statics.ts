import type { Machine } from '../machine.js';
import type { Thread } from '../thread.js';

const idsByMachine = new WeakMap<Machine, Map<string, number>>();

class Statics {
  readonly addresses = new Map<string, number>();
}

/**
 * The address of a zeroed variable of the library's own, such as `strtok`'s. Threads race on it as on any
 * other. It is made at first use, at an address that does not depend on which thread comes first.
 */
export function staticObject(thread: Thread, name: string, size: number): number {
  const { addresses } = thread.execution.stateOf(Statics);
  const known = addresses.get(name);
  if (known !== undefined) return known;
  const ids = idsByMachine.get(thread.machine) ?? new Map<string, number>();
  const id = ids.get(name) ?? thread.memory.newObjectId();
  idsByMachine.set(thread.machine, ids.set(name, id));
  const { address } = thread.memory.allocate(thread, name, 'static', size, true, id);
  addresses.set(name, address);
  return address;
}
