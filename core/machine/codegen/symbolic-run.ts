/** Runs straight code on names for values, so as to tell which registers and stored values must be equal. */
import { foldComparison } from '../../lang/constants.js';
import type { Compare, Instruction, Operand, Register } from '../../lang/ir.js';
import { PURE, definitionsOf, operandsOf } from '../../lang/operands.js';
import { isFloat } from '../values.js';

/** Equal terms stand for equal values. */
export type Term = string;
export const FALSE: Term = '#0';
export const TRUE: Term = '#1';

export class SymbolicRun {
  readonly registers = new Map<Register, Term>();
  /** What plain stores have left, by address and type. */
  readonly cells = new Map<string, Term>();
  private readonly equalities = new Map<string, boolean>();

  /** Runs that are compared must share the `names`, which keep terms short. */
  constructor(private readonly names: Map<string, Term>) {}

  termOf(operand: Operand): Term {
    if (operand.kind === 'register') return this.valueIn(operand.register);
    if (operand.kind === 'symbol') return `&${operand.name}`;
    return Object.is(operand.value, -0) ? '#-0' : `#${operand.value}`;
  }

  valueIn(register: Register): Term {
    return this.registers.get(register) ?? `r${register}`;
  }

  assume(a: Term, b: Term, areEqual: boolean): void {
    this.equalities.set(`${a} ${b}`, areEqual).set(`${b} ${a}`, areEqual);
  }

  cellOf({ address, type }: { address: Operand; type: string }): string {
    return `${this.termOf(address)} ${type}`;
  }

  /** False for all but computing, storing, and loading back the only thing that was stored. */
  run(instruction: Instruction): boolean {
    if (instruction.op === 'store') {
      this.cells.set(this.cellOf(instruction), this.termOf(instruction.value));
      return true;
    }
    const result = this.resultOf(instruction);
    if (result !== undefined) this.registers.set(definitionsOf(instruction)[0], result);
    return result !== undefined;
  }

  private resultOf(instruction: Instruction): Term | undefined {
    const { op } = instruction;
    // Two addresses may be one.
    if (op === 'load') return this.cells.size === 1 ? this.cells.get(this.cellOf(instruction)) : undefined;
    if (op === 'undefine') return 'indeterminate';
    if (!PURE.has(op)) return undefined;
    const terms = operandsOf(instruction).map((operand) => this.termOf(operand));
    if (op === 'move' || (op === 'convert' && isTruth(terms[0]) && !isFloat(instruction.type)))
      return terms[0];
    const decided = op === 'compare' ? this.decide(instruction, terms[0], terms[1]) : undefined;
    if (decided !== undefined) return decided ? TRUE : FALSE;
    const traits = Object.entries(instruction).filter(
      ([key, value]) => key !== 'to' && typeof value !== 'object',
    );
    const key = `${traits.join()} ${terms.join()}`;
    if (!this.names.has(key)) this.names.set(key, `t${this.names.size}`);
    return this.names.get(key);
  }

  private decide({ operator }: Compare, left: Term, right: Term): boolean | undefined {
    if (isTruth(left) && isTruth(right))
      return foldComparison(operator, Number(left === TRUE), Number(right === TRUE));
    const areEqual =
      operator === 'eq' || operator === 'ne' ? this.equalities.get(`${left} ${right}`) : undefined;
    return areEqual === undefined ? undefined : areEqual === (operator === 'eq');
  }
}

export function isTruth(term: Term): boolean {
  return term === FALSE || term === TRUE;
}
