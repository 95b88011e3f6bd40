import type { Thread } from './thread.js';

/**
 * What stays the same about a thread from one execution to the next: the n-th thread that it starts,
 * and the address of the n-th object that it makes, whatever the schedule.
 */
export class Identity {
  private static count = 0;
  /** Tells identities apart in a key. It must not show in a report. */
  readonly number = Identity.count++;
  /** The thread in the latest execution that had it. */
  thread: Thread | undefined = undefined;
  private children: Identity[] | undefined = undefined;
  private objectIds: number[] | undefined = undefined;
  private threadLocals: Identity | undefined = undefined;

  child(ordinal: number): Identity {
    return ((this.children ??= [])[ordinal] ??= new Identity());
  }

  objectId(ordinal: number, ids: { newObjectId(): number }): number {
    return ((this.objectIds ??= new Array<number>(Math.min(ordinal + 2, 16)))[ordinal] ??= ids.newObjectId());
  }

  get ofThreadLocals(): Identity {
    return (this.threadLocals ??= new Identity());
  }
}
