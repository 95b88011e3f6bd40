/** Names an OpenCL object after the variable that the program keeps it in. */
import type { Instruction, IrModule, RegisterInfo, Terminator } from '../lang/ir.js';
import type { Thread } from '../machine/thread.js';

const RETURNED = Symbol('returned');
type Destination = string | typeof RETURNED;

export class VariableNames {
  /** Where the result of the call on a line goes, by `file:line`. */
  private destinations: Map<string, Destination> | undefined = undefined;
  private readonly byPlace = new Map<number, string>();

  constructor(private readonly host: IrModule) {}

  /** As in `the buffer input`, for what the thread's current call gives. It looks through helper functions. */
  name(thread: Thread, noun: string): string {
    let name = this.byPlace.get(thread.place);
    if (name === undefined) this.byPlace.set(thread.place, (name = this.find(thread)));
    return `the ${noun} ${name}`;
  }

  private find(thread: Thread): string {
    const destinations = (this.destinations ??= destinationsIn(this.host));
    const here = thread.here('');
    const frames = here.stack ?? [here];
    const frame = frames.find(({ file, line }) => destinations.get(`${file}:${line}`) !== RETURNED) ?? here;
    const destination = destinations.get(`${frame.file}:${frame.line}`);
    return typeof destination === 'string'
      ? destination
      : `from ${frame.file.replace(/.*[/\\]/, '')}:${frame.line}`;
  }
}

function destinationsIn({ functions }: IrModule): Map<string, Destination> {
  const destinations = new Map<string, Destination>();
  const ambiguous = new Set<string>();
  for (const { blocks, registers } of functions) {
    const steps = blocks.flatMap(({ instructions, terminator }) => [...instructions, terminator]);
    const variables = new Map(
      steps.flatMap((step) => (step.op === 'allocate' ? [[step.to, step.name]] : [])),
    );
    const returned = new Set(
      steps
        .flatMap((step) => (step.op === 'return' ? step.values : []))
        .map((it) => it.kind === 'register' && it.register),
    );
    steps.forEach((step, index) => {
      if (step.op !== 'call' || registers[step.results[0]]?.type !== 'ptr') return;
      const key = `${step.site.file}:${step.site.line}`;
      const destination = follow(
        step.results[0],
        steps.slice(index + 1, index + 5),
        registers,
        variables,
        returned,
      );
      if (destinations.has(key)) ambiguous.add(key);
      if (destination) destinations.set(key, destination);
    });
  }
  for (const key of ambiguous) destinations.delete(key);
  return destinations;
}

function follow(
  result: number,
  next: readonly (Instruction | Terminator)[],
  registers: readonly RegisterInfo[],
  variables: ReadonlyMap<number, string>,
  returned: ReadonlySet<number | false>,
): Destination | undefined {
  let register = result;
  for (const step of next) {
    if (registers[register].name !== undefined) break;
    if (!('value' in step) || step.value.kind !== 'register' || step.value.register !== register) continue;
    if (step.op === 'move' || step.op === 'convert') register = step.to;
    if (step.op !== 'store') continue;
    const { address } = step;
    if (address.kind === 'symbol') return address.name.replace(/\..*/, '');
    return address.kind === 'register' && !next.some((it) => it.op === 'offset')
      ? variables.get(address.register)
      : undefined;
  }
  return returned.has(register) ? RETURNED : registers[register].name;
}
