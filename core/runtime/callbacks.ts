import type { Steps, Thread } from '../machine/thread.js';
import type { Event } from './queues/event.js';
import { stateOf } from './state.js';

export interface Callback {
  /** For an event's callback: the event, and the status that it has reached. */
  readonly event?: Event;
  readonly status?: number;
}

/** Runs a callback as a host thread of its own. */
export function spawnCallback(
  parent: Thread,
  name: string,
  callback: Callback,
  body: (thread: Thread) => Steps<unknown>,
): Thread {
  const thread = parent.execution.spawn(parent, `callback ${name}`, { device: 'host' }, body);
  stateOf(parent).callbacks.set(thread, callback);
  return thread;
}

export function callbackOf(thread: Thread): Callback | undefined {
  return stateOf(thread).callbacks.get(thread);
}

/** `action` completes "A callback ...". */
export function forbidInCallback(thread: Thread, action: string): void {
  if (!callbackOf(thread)) return;
  thread.fail({
    kind: 'invalid-operation',
    rule: 'callback-blocking',
    message: `A callback ${action}. It runs on a thread of the OpenCL runtime, which may deadlock.`,
    sites: [thread.here(action)],
    cure: 'Let the callback set an atomic flag or a user event, and do the work in another thread. Commands that a callback enqueues must be non-blocking.',
  });
}
