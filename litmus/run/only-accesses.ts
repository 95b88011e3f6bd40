import type { Instruction, IrFunction } from '../../core/lang/ir.js';
import { PURE, successorsOf } from '../../core/lang/operands.js';
import { controlFlowOf } from '../../core/machine/codegen/loops.js';
import type { CompiledTest } from '../compiled-test.js';

const STATELESS: ReadonlySet<string> = new Set<Instruction['op']>([
  'undefine',
  'load',
  'store',
  'atomic-load',
  'atomic-store',
  'atomic-update',
  'compare-exchange',
  'fence',
]);

/** Whether the threads only compute in registers, access the locations and fence, with no loop. */
export function onlyAccesses({ module, commands }: CompiledTest): boolean {
  return commands === undefined && module.variables.length === 0 && module.functions.every(isPlain);
}

function isPlain(code: IrFunction): boolean {
  const { blocks } = code;
  return (
    blocks.every(({ instructions }) => instructions.every(({ op }) => STATELESS.has(op) || PURE.has(op))) &&
    (blocks.every(leadsOnwards) || controlFlowOf(code).loops.length === 0)
  );
}

function leadsOnwards({ terminator }: IrFunction['blocks'][number], index: number): boolean {
  return successorsOf(terminator).every((next) => next > index);
}
