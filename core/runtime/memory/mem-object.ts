import { Signal } from '../../machine/signal.js';
import type { Steps, Thread } from '../../machine/thread.js';
import { spawnCallback } from '../callbacks.js';
import type { ConstantName } from '../constants.js';
import type { Context } from '../context.js';
import { Handle } from '../handle.js';
import type { Held } from '../queues/command.js';

type Destructor = (thread: Thread) => Steps<unknown>;

/** A `cl_mem`. It outlives its handle while commands or sub-buffers hold it. */
export abstract class MemObject extends Handle implements Held {
  /** As `CL_MEM_TYPE` names it. */
  abstract readonly typeName: ConstantName;
  /** What a kernel gets for it. */
  abstract readonly address: number;
  private holds = 0;
  private readonly destroyed = new Signal();
  private readonly destructors: Destructor[] = [];

  constructor(
    thread: Thread,
    readonly context: Context,
    readonly flags: number,
    readonly size: number,
    name = 'a memory object',
  ) {
    super(thread, name);
  }

  hold(): void {
    this.holds++;
  }

  letGo(thread: Thread): void {
    this.holds--;
    this.endIfUnused(thread);
  }

  override release(thread: Thread): void {
    super.release(thread);
    this.endIfUnused(thread);
  }

  /** Destructors run in one thread, the last one first. */
  onDestroy(thread: Thread, name: string, destructor: Destructor): void {
    if (this.destructors.push(destructor) === 1) spawnCallback(thread, name, {}, (own) => this.destruct(own));
  }

  /** Nothing can use it any more. `destroyed` holds all that did. */
  protected destroy(_thread: Thread): void {}

  /** Each release and each end of a hold is before the destructors. */
  protected noteEnd(thread: Thread): void {
    this.destroyed.add(thread);
  }

  private endIfUnused(thread: Thread): void {
    this.noteEnd(thread);
    if (this.references > 0 || this.holds > 0) return;
    this.destroy(thread);
    this.destroyed.open();
  }

  private *destruct(thread: Thread): Steps {
    yield* this.destroyed.wait(thread, undefined);
    for (const destructor of this.destructors.toReversed()) yield* destructor(thread);
  }
}
