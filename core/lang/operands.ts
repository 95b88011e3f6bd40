/** Questions about the IR: what an instruction reads and defines, and where a block leads. */
import type { Instruction, IrFunction, Operand, Register, Terminator } from './ir.js';

/** The instructions that only compute a register from others. */
export const PURE: ReadonlySet<string> = new Set<Instruction['op']>([
  'move',
  'negate',
  'binary',
  'compare',
  'convert',
  'reinterpret',
  'select',
  'offset',
  'intrinsic',
]);

function isOperand(field: unknown): field is Operand {
  return typeof field === 'object' && field !== null && 'kind' in field;
}

/** All that an instruction reads. */
export function operandsOf(instruction: Instruction | Terminator): Operand[] {
  const operands: Operand[] = [];
  for (const field of Object.values(instruction) as unknown[]) {
    if (Array.isArray(field)) operands.push(...field.filter(isOperand));
    else if (isOperand(field)) operands.push(field);
  }
  return operands;
}

export function usesOf(instruction: Instruction | Terminator): Register[] {
  return operandsOf(instruction).flatMap((operand) =>
    operand.kind === 'register' ? [operand.register] : [],
  );
}

export function definitionsOf(instruction: Instruction): readonly Register[] {
  if (instruction.op === 'call') return instruction.results;
  if (instruction.op === 'compare-exchange') return [instruction.to, instruction.succeeded];
  return 'to' in instruction ? [instruction.to] : [];
}

/** The registers whose values reach memory, a branch, a call or a division, and if asked the function's result. */
export function usedRegisters({ blocks, registers }: IrFunction, countsResults: boolean): Set<Register> {
  const used: Register[] = [];
  const inputsOf = registers.map((): Register[] => []);
  for (const { instructions, terminator } of blocks) {
    for (const instruction of instructions) {
      const mayTrap = instruction.op === 'binary' && /^(div|rem)$/.test(instruction.operator);
      const isPure = PURE.has(instruction.op) && !mayTrap;
      (isPure ? inputsOf[definitionsOf(instruction)[0]] : used).push(...usesOf(instruction));
    }
    if (countsResults || terminator.op !== 'return') used.push(...usesOf(terminator));
  }
  return reachable(used, (register) => inputsOf[register]);
}

export function successorsOf(terminator: Terminator): number[] {
  switch (terminator.op) {
    case 'jump':
      return [terminator.target];
    case 'branch':
      return [terminator.ifTrue, terminator.ifFalse];
    case 'switch':
      return [...terminator.cases.map(({ target }) => target), terminator.otherwise];
    case 'return':
      return [];
  }
}

/** The nodes that can be reached from `starts`, those included. */
export function reachable<Node>(starts: Iterable<Node>, next: (node: Node) => Iterable<Node>): Set<Node> {
  const seen = new Set(starts);
  for (const node of seen) for (const other of next(node)) seen.add(other);
  return seen;
}
