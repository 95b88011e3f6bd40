/** As in glibc, a reader does not wait for a writer that is itself waiting. */
import { Cell } from '../../cell.js';
import { Signal, type WaitReason } from '../../signal.js';
import type { Steps, Thread } from '../../thread.js';
import { EBUSY } from '../errno.js';
import { effectful, suspending, type Natives } from '../natives.js';
import { ObjectSort } from './objects.js';

const READER = 1;
const WRITER = 2 ** 24;

interface Claim {
  readonly thread: Thread;
  readonly weight: number;
}

class Rwlock {
  /** The sum of the weights of its holders and waiters. Each update is a turn at the lists. */
  readonly claims: Cell;
  readonly holders: Claim[] = [];
  waiters: (Claim & { readonly admitted: Signal })[] = [];
  readonly reason: WaitReason;

  constructor(name: string) {
    this.claims = new Cell(name, 0);
    this.reason = { what: name, rule: 'c-deadlock' };
  }

  admit(claim: Claim): boolean {
    const [first] = this.holders;
    const fits = first === undefined || (claim.weight === READER && first.weight === READER);
    if (fits) this.holders.push(claim);
    return fits;
  }
}

const RWLOCKS = new ObjectSort('read-write lock', Rwlock, (name) => new Rwlock(name));

function lock(weight: number) {
  return function* (thread: Thread, address: number): Steps {
    const rwlock = RWLOCKS.at(thread, address);
    yield* rwlock.claims.update(thread, 'add', weight, 'acquire');
    if (rwlock.admit({ thread, weight })) return;
    const admitted = new Signal();
    rwlock.waiters.push({ thread, weight, admitted });
    yield* admitted.wait(thread, rwlock.reason);
  };
}

function tryLock(weight: number) {
  return function* (thread: Thread, address: number): Steps<number> {
    const rwlock = RWLOCKS.at(thread, address);
    const most = weight === READER ? WRITER - 1 : WRITER;
    if ((yield* rwlock.claims.tryAdd(thread, weight, most, 'acquire')) === undefined) return EBUSY;
    rwlock.admit({ thread, weight });
    return 0;
  };
}

function* unlock(thread: Thread, address: number): Steps {
  const rwlock = RWLOCKS.at(thread, address);
  const claim =
    rwlock.holders.find((holder) => holder.thread === thread) ??
    RWLOCKS.misuse(thread, address, 'is unlocked by a thread that does not hold it');
  yield* rwlock.claims.update(thread, 'add', -claim.weight, 'release');
  rwlock.holders.splice(rwlock.holders.indexOf(claim), 1);
  rwlock.waiters = rwlock.waiters.filter((waiter) => {
    waiter.admitted.add(thread);
    const isAdmitted = rwlock.admit(waiter);
    if (isAdmitted) waiter.admitted.open();
    return !isAdmitted;
  });
}

export function rwlockNatives(): Natives {
  return {
    ...effectful({
      pthread_rwlock_init: (thread, address: number) => RWLOCKS.initialise(thread, address, 0),
      pthread_rwlock_destroy: (thread, address: number) =>
        RWLOCKS.destroy(thread, address, ({ holders }) => holders.length > 0),
    }),
    ...suspending({
      pthread_rwlock_rdlock: lock(READER),
      pthread_rwlock_wrlock: lock(WRITER),
      pthread_rwlock_unlock: unlock,
    }),
    ...suspending(
      { pthread_rwlock_tryrdlock: tryLock(READER), pthread_rwlock_trywrlock: tryLock(WRITER) },
      true,
    ),
  };
}
