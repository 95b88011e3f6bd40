/** What the code of a kernel or block names, known before it runs. */
import type { IrFunction, IrModule } from '../../lang/ir.js';
import { operandsOf, reachable } from '../../machine/codegen/operands.js';
import type { Thread } from '../../machine/thread.js';

const known = new WeakMap<IrModule, Map<string, ReadonlySet<string>>>();

export function moduleOf({ instance }: Thread): IrModule {
  if (instance === undefined) throw new Error('a work-item has no module');
  return instance.module.ir;
}

function symbolsIn({ blocks }: IrFunction): Set<string> {
  const operands = blocks.flatMap(({ instructions, terminator }) =>
    [...instructions, terminator].flatMap(operandsOf),
  );
  return new Set(operands.flatMap((operand) => (operand.kind === 'symbol' ? [operand.name] : [])));
}

/** The symbols that a function of the thread's module names itself. */
export function symbolsOf(thread: Thread, name: string): ReadonlySet<string> {
  const module = moduleOf(thread);
  if (!known.has(module))
    known.set(module, new Map(module.functions.map((code) => [code.name, symbolsIn(code)])));
  return known.get(module)?.get(name) ?? new Set();
}

/** Those, and the symbols of every function that it may call or enqueue. */
export function symbolsReachedFrom(thread: Thread, name: string): ReadonlySet<string> {
  return reachable([name], (symbol) => symbolsOf(thread, symbol));
}
