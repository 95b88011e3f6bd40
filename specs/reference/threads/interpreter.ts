import type { Call, Instruction, IrFunction, Operand, Terminator } from '../../../core/lang/ir.js';
import type { Term, Trace } from '../events.js';
import type { Locations } from '../locations.js';
import type { Subject, SubjectThread } from '../subject.js';
import { calculate, compare, convert, displace, integer, unsupported } from './data.js';
import { ThreadMemory } from './memory.js';
import { everyTrace } from './path.js';
import type { Path } from './path.js';
import { apply, constant, known } from './terms.js';

/** How often one call may come back to a block after a fork, and how deep calls may nest. */
const FORKING_TURNS = 4;
const CALL_DEPTH = 32;
/** How many blocks one call may run. */
const BLOCKS = 10_000;

interface Run {
  readonly subject: Subject;
  readonly locations: Locations;
  readonly path: Path;
  readonly memory: ThreadMemory;
}

/** Every path through a thread, with the values that it reads left open. */
export function tracesOf(subject: Subject, locations: Locations, thread: SubjectThread): Trace[] {
  const args = thread.args.map((value) => constant(locations.toDatum(value)));
  return everyTrace((path) => {
    const memory = new ThreadMemory(locations, thread, path);
    return new Frame({ subject, locations, path, memory }, 0).call(thread.code, args);
  });
}

class Frame {
  private readonly registers: Term[] = [];

  constructor(
    private readonly run: Run,
    private readonly depth: number,
  ) {}

  call({ inputs, blocks }: IrFunction, args: readonly Term[]): Term[] {
    const { path } = this.run;
    inputs.forEach((register, i) => (this.registers[register] = args[i]));
    const forksAtEntry = blocks.map(() => new Set<number>());
    for (let at = 0, steps = 0; steps < BLOCKS && this.depth < CALL_DEPTH; steps++) {
      if (forksAtEntry[at].add(path.forks).size > FORKING_TURNS) break;
      const { instructions, terminator } = blocks[at];
      for (const instruction of instructions) this.execute(instruction);
      if (terminator.op === 'return') return terminator.values.map(this.operand);
      at = this.successor(terminator);
    }
    return path.stop('loop-bound');
  }

  private readonly operand = (operand: Operand): Term => {
    if (operand.kind === 'register') return this.registers[operand.register] ?? constant(0n);
    if (operand.kind === 'symbol')
      return constant({ object: this.run.locations.named(operand.name), offset: 0 });
    return Number.isInteger(Number(operand.value))
      ? constant(BigInt(operand.value))
      : unsupported('floating point');
  };

  private successor(terminator: Exclude<Terminator, { op: 'return' }>): number {
    const { path } = this.run;
    if (terminator.op === 'jump') return terminator.target;
    if (terminator.op === 'branch')
      return path.branch(this.operand(terminator.condition)) ? terminator.ifTrue : terminator.ifFalse;
    const taken = terminator.cases.find(({ value }) =>
      path.branch(apply((datum) => compare('eq', datum, BigInt(value)), this.operand(terminator.value))),
    );
    return taken?.target ?? terminator.otherwise;
  }

  private execute(instruction: Instruction): void {
    const { memory } = this.run;
    switch (instruction.op) {
      case 'store':
      case 'atomic-store':
        return memory.store(instruction, this.operand);
      case 'zero':
        return memory.zero(this.operand(instruction.target), instruction.size);
      case 'fence':
        return memory.fence(instruction, this.operand);
      case 'barrier':
        return memory.barrier(instruction, this.operand);
      case 'call':
        return this.callOut(instruction);
      case 'deallocate':
        return;
      case 'compare-exchange': {
        const { old, succeeded } = memory.compareExchange(instruction, this.operand);
        this.registers[instruction.to] = old;
        this.registers[instruction.succeeded] = succeeded;
        return;
      }
      default:
        if (!('to' in instruction)) unsupported(`the instruction ${instruction.op}`);
        this.registers[instruction.to] = this.valueOf(instruction);
    }
  }

  private valueOf(instruction: Instruction): Term {
    const { memory, path } = this.run;
    const { operand } = this;
    switch (instruction.op) {
      case 'move':
        return operand(instruction.value);
      case 'undefine':
        return constant(0n);
      case 'negate':
        return apply((a) => calculate('sub', instruction.type, 0n, a), operand(instruction.value));
      case 'binary': {
        const { operator, type } = instruction;
        const [left, right] = [instruction.left, instruction.right].map(operand);
        if ((operator === 'div' || operator === 'rem') && !path.decide(right)) path.stop('division-by-zero');
        return apply((a, b) => calculate(operator, type, a, b), left, right);
      }
      case 'compare':
        return apply(
          (a, b) => compare(instruction.operator, a, b),
          ...[instruction.left, instruction.right].map(operand),
        );
      case 'convert':
      case 'reinterpret':
        return apply((a) => convert(instruction.type, a), operand(instruction.value));
      case 'select':
        return apply(
          (condition, a, b) => (condition !== 0n ? a : b),
          ...[instruction.condition, instruction.ifTrue, instruction.ifFalse].map(operand),
        );
      case 'offset': {
        const [base, index] = [instruction.base, instruction.index].map(operand);
        const start = known(base);
        const address = apply((a, i) => displace(a, integer(i) * BigInt(instruction.scale)), base, index);
        return { ...address, base: typeof start === 'object' ? start.object : base.base };
      }
      case 'allocate':
        return memory.allocate(instruction.name, operand(instruction.size));
      case 'load':
      case 'atomic-load':
        return memory.load(instruction, operand);
      case 'atomic-update':
        return memory.update(instruction, operand);
      default:
        return unsupported(`the instruction ${instruction.op}`);
    }
  }

  private callOut({ callee, args, results }: Call): void {
    const name = callee.kind === 'symbol' ? callee.name : unsupported('a call through a pointer');
    const code = this.run.subject.module.functions.find((candidate) => candidate.name === name);
    const frame = new Frame(this.run, this.depth + 1);
    const values = frame.call(code ?? unsupported(`a call of ${name}`), args.map(this.operand));
    results.forEach((register, i) => (this.registers[register] = values[i]));
  }
}
