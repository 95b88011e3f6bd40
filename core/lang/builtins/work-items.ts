/** The kernel functions that the machine supplies. */
import type { Builtin, BuiltinTable } from './builtin.js';
import { supplied } from './signatures.js';

const BY_DIMENSION = [
  'global_size',
  'global_id',
  'local_size',
  'enqueued_local_size',
  'local_id',
  'num_groups',
  'group_id',
  'global_offset',
];

export function workItemBuiltins(): BuiltinTable {
  return {
    names: new Map<string, Builtin>([
      ...BY_DIMENSION.map((name) => [`get_${name}`, supplied('ulong(uint)')] as const),
      ['get_work_dim', supplied('uint()')],
      ['get_global_linear_id', supplied('ulong()')],
      ['get_local_linear_id', supplied('ulong()')],
      ['printf', supplied('int(ptr ...)')],
    ]),
  };
}
