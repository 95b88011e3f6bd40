/** What a program may ask of the machine that it runs on. It learns nothing of the real one. */
import type { Steps, Thread } from '../thread.js';
import { EINVAL, ERANGE, failWith } from './errno.js';
import { duplicate } from './heap.js';
import { pure, suspending, type Natives } from './natives.js';
import { newString, readString, writeString } from './strings.js';
import { Turn } from './turn.js';

export const PAGE_SIZE = 4096;
const PROCESSORS = 2;
/** By the values of `_SC_CLK_TCK`, `_SC_PAGESIZE` and the two `_SC_NPROCESSORS`. */
const CONFIGURATION: Readonly<Record<number, number>> = {
  2: 100,
  30: PAGE_SIZE,
  83: PROCESSORS,
  84: PROCESSORS,
};
const REFUSED = 'system popen pclose fork vfork execl execlp execle execv execvp execve kill dlopen socket';
const MISSING = 'setjmp longjmp raise freopen mkdir pthread_cancel';

/** It starts empty. */
class Environment {
  readonly turn = new Turn('the environment');
  readonly addresses = new Map<string, number>();
}

function* environment(thread: Thread): Steps<Map<string, number>> {
  const { turn, addresses } = thread.execution.stateOf(Environment);
  yield* turn.take(thread);
  return addresses;
}

function refusals(names: string, reason: string): Natives {
  const refuse = (name: string) => (thread: Thread) => thread.unsupported(`the function ${name}${reason}`);
  return pure(Object.fromEntries(names.split(' ').map((name) => [name, refuse(name)])));
}

export function systemNatives(): Natives {
  return {
    ...refusals(REFUSED, ', since a checked program may not reach outside the simulator'),
    ...refusals(MISSING, ''),
    ...pure({
      sysconf: (thread, name: number) => CONFIGURATION[name] ?? thread.unsupported(`sysconf(${name})`),
      getpagesize: () => PAGE_SIZE,
      getpid: () => 1000,
      isatty: () => 0,
      // No signal ever comes.
      signal: () => 0,
      setlocale: (thread, _: number, name: number) =>
        name === 0 || /^(?:C|POSIX|)$/.test(readString(thread, name))
          ? newString(thread, 'the locale', 'C').address
          : 0,
      getcwd: (thread, target: number, size: number) => {
        if (target === 0) return duplicate(thread, '.');
        if (size < 2) return failWith(thread, ERANGE, 0);
        writeString(thread, target, '.');
        return target;
      },
    }),
    ...suspending({
      *getenv(thread, name: number) {
        return (yield* environment(thread)).get(readString(thread, name)) ?? 0;
      },
      *setenv(thread, name: number, value: number, overwrites: number) {
        const [addresses, key] = [yield* environment(thread), readString(thread, name)];
        if (!/^[^=]+$/.test(key)) return failWith(thread, EINVAL);
        if (overwrites || !addresses.has(key))
          addresses.set(key, newString(thread, 'an environment variable', readString(thread, value)).address);
        return 0;
      },
      *unsetenv(thread, name: number) {
        (yield* environment(thread)).delete(readString(thread, name));
      },
      *putenv(thread, entry: number) {
        const [addresses, [key, value]] = [yield* environment(thread), readString(thread, entry).split('=')];
        if (value === undefined) addresses.delete(key);
        else addresses.set(key, entry + key.length + 1);
      },
    }),
  };
}
