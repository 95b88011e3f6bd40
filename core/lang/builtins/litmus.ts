/** Names that only litmus tests use. */
import type { Builtin, BuiltinTable } from './builtin.js';
import { threadFence, workItemFence } from './fences.js';
import { supplied } from './signatures.js';

const LINUX =
  /^(?:(?:READ|WRITE)_ONCE|(?:smp|s?rcu|synchronize|spin)_\w+|(?:cmp)?xchg\w*|atomic(?:64|_long)?_(?:read|set|\w+_(?:return|test|negative|unless))\w*)$/;

export function litmusBuiltins(): BuiltinTable {
  return {
    names: new Map<string, Builtin>([
      ['fence', (call) => (call.args.length === 1 ? threadFence : workItemFence)(call)],
      ['__assert_fail', supplied('void(ptr ptr uint ptr)')],
    ]),
    patterns: [
      [
        /_remote$/,
        () =>
          ({ emit, name }) =>
            emit.refuse(`remote-scope promotion ('${name}')`),
      ],
      [
        LINUX,
        () =>
          ({ emit, name }) =>
            emit.refuse(`the Linux kernel's '${name}'`),
      ],
    ],
  };
}
