/** What a thread's code may do to a test's locations, and in what order, as far as its text tells. */
import type { Instruction, IrFunction, Operand } from '../../core/lang/ir.js';
import { definitionsOf, reachable, successorsOf, usedRegisters } from '../../core/lang/operands.js';
import type { CompiledTest, TestThread } from '../compiled-test.js';

export type MemoryInstruction = Extract<Instruction, { address: Operand }>;

export interface StaticAccess {
  readonly instruction: MemoryInstruction | Extract<Instruction, { op: 'barrier' }>;
  /** Undefined when it could be any location. */
  readonly location: string | undefined;
  readonly reads: boolean;
  readonly writes: boolean;
  /** Whether anything but the thread's result is computed from what it reads. */
  readonly isUsed: boolean;
  /** The accesses and barriers that may come after it. It is among them when it may recur. */
  readonly later: StaticAccess[];
}

const PRIVATE = Symbol('private');

export function staticAccessesOf(
  { code, args }: TestThread,
  { module, locations }: CompiledTest,
): StaticAccess[] {
  const names = new Set(locations.map(({ name }) => name));
  const targetOf = pointerTargets(code, args, names);
  const used = usedRegisters(code, false);
  const describe = (instruction: Instruction, isOwn: boolean): StaticAccess[] => {
    if (instruction.op === 'barrier')
      return [{ instruction, location: undefined, reads: false, writes: false, isUsed: false, later: [] }];
    if (!('address' in instruction)) return [];
    const location = isOwn ? targetOf(instruction.address) : undefined;
    if (location === PRIVATE) return [];
    const results = definitionsOf(instruction);
    const isUsed =
      !isOwn || !instruction.op.includes('load') || results.some((register) => used.has(register));
    const writes = !instruction.op.includes('load');
    return [{ instruction, location, reads: results.length > 0, writes, isUsed, later: [] }];
  };
  // A call stands for all that the helper functions do, in any order and any number of times.
  const helpers = module.functions.filter(({ name }) => !/^P\d+$/.test(name));
  const stages = code.blocks.map(({ instructions }) =>
    instructions.map((instruction) => {
      if (instruction.op !== 'call') return describe(instruction, true);
      const inner = helpers.flatMap(({ blocks }) =>
        blocks.flatMap((block) => block.instructions.flatMap((it) => describe(it, false))),
      );
      for (const access of inner) access.later.push(...inner);
      return inner;
    }),
  );
  const next = (block: number): number[] => successorsOf(code.blocks[block].terminator);
  stages.forEach((stage, block) => {
    if (stage.every((accesses) => accesses.length === 0)) return;
    let after = [...reachable(next(block), next)].flatMap((other) => stages[other].flat());
    for (const accesses of [...stage].reverse()) {
      for (const access of accesses) access.later.push(...after);
      after = accesses.length > 0 ? after.concat(accesses) : after;
    }
  });
  return stages.flat(2);
}

function pointerTargets(
  code: IrFunction,
  args: TestThread['args'],
  names: ReadonlySet<string>,
): (address: Operand) => string | typeof PRIVATE | undefined {
  const definitions = code.registers.map((): Instruction[] => []);
  for (const { instructions } of code.blocks)
    for (const instruction of instructions)
      for (const register of definitionsOf(instruction)) definitions[register].push(instruction);
  const targetOf = (address: Operand, hops: number): string | typeof PRIVATE | undefined => {
    if (address.kind === 'symbol') return names.has(address.name) ? address.name : undefined;
    if (address.kind === 'constant' || hops > 16) return undefined;
    const [first, second] = definitions[address.register];
    const arg = args[code.inputs.indexOf(address.register)];
    if (arg !== undefined) return first === undefined && typeof arg === 'object' ? arg.location : undefined;
    if (first === undefined || second !== undefined) return undefined;
    if (first.op === 'allocate') return PRIVATE;
    if (first.op === 'move') return targetOf(first.value, hops + 1);
    return first.op === 'offset' ? targetOf(first.base, hops + 1) : undefined;
  };
  return (address) => targetOf(address, 0);
}
