/**
 * Twins differ in one thing: the addresses of the objects that they make. That cannot show while the program only
 * follows those addresses and tests them for equality.
 */
import type { Value } from '../lang/ir.js';
import type { Hope } from './execution.js';
import type { Thread } from './thread.js';

/** Makes two threads twins, unless the search has given that hope up. */
export function makeTwins(earlier: Thread, later: Thread, hope: Hope): void {
  if (!later.execution.options.hopes?.has(hope)) return;
  later.twin = earlier;
  earlier.twinHope = later.twinHope = hope;
}

/** The thread takes an address as a number. */
export function exposeAddress(thread: Thread, address: Value): void {
  const object = thread.memory.objectAt(address);
  // Local memory is its group's, whichever thread made it.
  const hope = (object?.storage === 'local' ? thread : object?.owner)?.twinHope;
  if (hope) thread.execution.breakHope(hope);
}

/** The thread asks which of two addresses is the lower. */
export function orderAddresses(thread: Thread, a: Value, b: Value): void {
  if (thread.memory.objectAt(a) === thread.memory.objectAt(b)) return;
  exposeAddress(thread, a);
  exposeAddress(thread, b);
}
