/** Waiters are served in turn. That loses no execution, since any of them could have come later. */
import { Cell } from '../../cell.js';
import { Signal, type WaitReason } from '../../signal.js';
import type { Steps, Thread } from '../../thread.js';
import { EAGAIN, ETIMEDOUT, failWith } from '../errno.js';
import { effectful, suspending, type Natives } from '../natives.js';
import { ObjectSort } from './objects.js';

class Semaphore {
  /** Its value, negated. Above 0, it counts the waiters. */
  readonly debt: Cell;
  readonly waiters: Signal[] = [];
  readonly reason: WaitReason;

  constructor(name: string, initial: number) {
    this.debt = new Cell(name, 0 - initial);
    this.reason = { what: `a post to ${name}`, rule: 'c-deadlock' };
  }
}

const SEMAPHORES = new ObjectSort('semaphore', Semaphore);

function* wait(thread: Thread, address: number): Steps {
  const { debt, waiters, reason } = SEMAPHORES.at(thread, address);
  if ((yield* debt.update(thread, 'add', 1, 'acquire')) < 0) return;
  const posted = new Signal();
  waiters.push(posted);
  yield* posted.wait(thread, reason);
}

function tryWait(failure: number) {
  return function* (thread: Thread, address: number): Steps<number> {
    const { debt } = SEMAPHORES.at(thread, address);
    return (yield* debt.tryAdd(thread, 1, 0, 'acquire')) === undefined ? failWith(thread, failure) : 0;
  };
}

export function semaphoreNatives(): Natives {
  return {
    ...effectful({
      sem_init: (thread, address: number, _isShared: number, value: number) =>
        SEMAPHORES.initialise(thread, address, 0, (name) => new Semaphore(name, value)),
      sem_destroy: (thread, address: number) =>
        SEMAPHORES.destroy(thread, address, ({ waiters }) => waiters.length > 0),
    }),
    ...suspending({
      sem_wait: wait,
      *sem_post(thread, address: number) {
        const { debt, waiters } = SEMAPHORES.at(thread, address);
        yield* debt.update(thread, 'add', -1, 'release');
        waiters.shift()?.set(thread);
      },
    }),
    ...suspending(
      {
        sem_trywait: tryWait(EAGAIN),
        sem_timedwait: tryWait(ETIMEDOUT),
        *sem_getvalue(thread, address: number, result: number) {
          const value = yield* SEMAPHORES.at(thread, address).debt.load(thread, 'relaxed');
          thread.memory.store(thread, result, 'i32', Math.max(-value, 0), thread.resultTaint);
        },
      },
      true,
    ),
  };
}
