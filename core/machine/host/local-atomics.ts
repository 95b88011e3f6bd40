import type { IrModule } from '../../lang/ir.js';
import { InputError } from '../../lang/source.js';
import { toByteString } from '../libc/strings.js';
import type { Disk } from './files.js';

const READS_FILES = ['fopen', 'open', 'fread', 'read', 'fgets', 'fgetc', 'getc', 'getchar', 'getline'];
/** The order by name, a call that names none, or an order that is pasted or computed. */
const SEQ_CST =
  /seq_cst|##|\bmemory_order\b|atomic_(?:load|store|exchange|compare_exchange_[a-z]+|fetch_[a-z]+|flag_test_and_set|flag_clear)\b/;

/**
 * Whether a kernel could use seq_cst atomics on local memory, which costs the model time. Kernels are built
 * only as the program runs, so this looks at its strings and the files that they name, and says yes in doubt.
 */
export function mayUseLocalAtomics(
  { variables }: IrModule,
  symbols: ReadonlySet<string>,
  args: readonly string[],
  disk: Disk,
): boolean {
  const strings = variables.flatMap(({ bytes }) => (bytes ? toByteString(bytes).split('\0') : []));
  const paths = [...strings, ...args].filter((text) => /^[^\n%]{1,255}\.(?:cl|clh|ocl|opencl)$/i.test(text));
  const files = paths.map((path) => textOf(path, disk));
  if (READS_FILES.some((name) => symbols.has(name)) && (files.length === 0 || files.includes(undefined)))
    return true;
  const text = [...strings, ...files].join('\n');
  return /#\s*include/.test(text) || (/local/i.test(text) && SEQ_CST.test(text));
}

function textOf(path: string, disk: Disk): string | undefined {
  try {
    return disk.findSource(path)?.text;
  } catch (error) {
    // The program is refused only if it does open the file.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
