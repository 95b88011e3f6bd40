/**
 * Finds the loops that only try a compare-exchange again, such as a push on a lock-free stack. A turn that
 * fails is idle by its very text: it carries no register over, and the next turn repeats each of its accesses.
 */
import type { CompareExchange, Instruction, IrFunction, Operand, Register } from '../../lang/ir.js';
import { PURE, definitionsOf, operandsOf } from '../../lang/operands.js';
import type { Loop } from './loops.js';

export interface RetryLoop {
  readonly exchange: CompareExchange;
  /** The plain stores of a turn, which the next turn overwrites. */
  readonly stores: readonly Instruction[];
  /** A turn first loads the location that it then exchanges. */
  readonly confirms: boolean;
}

export function asRetryLoop({ blocks }: IrFunction, loop: Loop): RetryLoop | undefined {
  if (loop.state?.length !== 0) return undefined;
  const turn: Instruction[] = [];
  let test: { condition: Operand; staysIfTrue: boolean } | undefined;
  let at = loop.header;
  do {
    const { instructions, terminator } = blocks[at];
    turn.push(...instructions);
    if (terminator.op === 'jump') at = terminator.target;
    else if (terminator.op === 'branch' && !test) {
      const staysIfTrue = loop.blocks.has(terminator.ifTrue);
      if (staysIfTrue === loop.blocks.has(terminator.ifFalse) || !turn.some(isExchange)) return undefined;
      test = { condition: terminator.condition, staysIfTrue };
      at = staysIfTrue ? terminator.ifTrue : terminator.ifFalse;
    } else return undefined;
  } while (at !== loop.header && turn.length < 100);

  const index = turn.findIndex(isExchange);
  const exchange = turn[index];
  if (!test || at !== loop.header || !isExchange(exchange) || test.staysIfTrue) return undefined;
  const [before, after] = [turn.slice(0, index), turn.slice(index + 1)];
  const isQuiet = ({ op }: Instruction): boolean => op === 'move' || op === 'convert' || op === 'undefine';
  if (!sameOperand(test.condition, { kind: 'register', register: exchange.succeeded })) return undefined;
  if (!after.every((it) => isQuiet(it) && !definitionsOf(it).includes(exchange.succeeded))) return undefined;

  const isFixed = fixedOperands(turn);
  const loads = before.filter((it) => it.op === 'atomic-load');
  const stores = before.filter((it) => it.op === 'store');
  const fits =
    before.every((it) => PURE.has(it.op) || isQuiet(it) || it.op === 'atomic-load' || it.op === 'store') &&
    [exchange, ...stores].every(({ address }) => isFixed(address)) &&
    loads.length <= 1 &&
    loads.every(({ address }) => sameOperand(address, exchange.address));
  return fits ? { exchange, stores, confirms: loads.length > 0 } : undefined;
}

function isExchange(instruction: Instruction | undefined): instruction is CompareExchange {
  return instruction?.op === 'compare-exchange';
}

function sameOperand(a: Operand, b: Operand): boolean {
  if (a.kind === 'register') return b.kind === 'register' && a.register === b.register;
  return a.kind === 'symbol' && b.kind === 'symbol' && a.name === b.name;
}

/** Tells the operands that have one value throughout the loop. */
function fixedOperands(turn: readonly Instruction[]): (operand: Operand) => boolean {
  const assigned = turn.flatMap(definitionsOf);
  const varying = new Set<Register>(assigned);
  const isFixed = (operand: Operand): boolean =>
    operand.kind !== 'register' || !varying.has(operand.register);
  for (const instruction of turn) {
    const [register] = definitionsOf(instruction);
    const isOnly = assigned.indexOf(register) === assigned.lastIndexOf(register);
    if (PURE.has(instruction.op) && isOnly && operandsOf(instruction).every(isFixed))
      varying.delete(register);
  }
  return isFixed;
}
