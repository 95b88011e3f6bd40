/** A litmus test as a program for the search. */
import type { StateValue } from '../../core/explore/report.js';
import { SIZE_OF, type ScalarType, type Value } from '../../core/lang/ir.js';
import { call } from '../../core/machine/calls.js';
import { CompiledModule } from '../../core/machine/codegen/module.js';
import type { Execution } from '../../core/machine/execution.js';
import { Machine, type Callable, type MachineSettings } from '../../core/machine/machine.js';
import { STRIDE, objectIdOf, type MemoryObject } from '../../core/machine/memory-object.js';
import type { CycleHints, Program, Result } from '../../core/machine/program.js';
import type { Steps, Thread } from '../../core/machine/thread.js';
import { fromInteger, readScalar, writeScalar } from '../../core/machine/values.js';
import type { SvmLevel } from '../../core/runtime/platform.js';
import type { CommandPlan } from '../commands/plan.js';
import type { CompiledTest, TestThread, TestValue } from '../compiled-test.js';
import { shownNames, type LitmusTest } from '../parse.js';
import { holds } from '../proposition.js';
import { lacksAtomics, svmKindsOf } from '../svm-kinds.js';
import { cycleHintsOf } from './cycle-hints.js';
import type { HostCommands } from './host-commands.js';
import { loadHostCommands } from './lazy-host-commands.js';
import { litmusLibrary } from './library.js';
import { joinGroups } from './work-groups.js';

export class LitmusProgram implements Program {
  readonly machine: Machine;
  readonly cycleHints: CycleHints | undefined;
  private readonly module: CompiledModule;
  /** All that the test looks at, and those of them that a report shows. */
  private readonly names: readonly string[];
  private readonly shown: readonly string[];
  private readonly shownIndices: readonly number[];
  private readonly observed: ReadonlySet<string>;
  private readonly indexOf: ReadonlyMap<string, number>;
  /** A location's object has the same id, and so the same address, in each execution. */
  private readonly ids: readonly number[];
  private readonly addresses: readonly number[];
  private readonly groupSizes = new Map<number, number>();
  private readonly kinds: readonly (SvmLevel | undefined)[];
  /** The indices of the threads that need no launch. */
  private readonly first: readonly number[];
  private commands: HostCommands | undefined = undefined;
  private objects: MemoryObject[] = [];
  /** By thread: the values that it returned, each followed by its taint. */
  private readonly returned: Value[][] = [];

  constructor(
    private readonly test: LitmusTest,
    private readonly compiled: CompiledTest,
    settings: MachineSettings,
    private readonly level: SvmLevel = 'system',
  ) {
    const machine = (this.machine = new Machine(settings));
    const names = compiled.locations.map(({ name }) => name);
    const library = litmusLibrary(() => this.commands as HostCommands);
    this.module = new CompiledModule(machine, compiled.module, library, names);
    this.kinds = svmKindsOf(compiled, level);
    this.first = [...compiled.threads.keys()].filter(
      (index) => !compiled.commands?.kernelThreads.has(compiled.threads[index].code.name),
    );
    this.shown = shownNames(test);
    this.names = compiled.threads
      .flatMap(({ observed }) => observed)
      .concat(compiled.observedElements.map(({ name }) => name));
    const indices = new Map(this.names.map((name, index) => [name, index]));
    this.shownIndices = this.shown.map((name) => indices.get(name) as number);
    this.observed = new Set(compiled.observedElements.map(({ location }) => location));
    this.indexOf = new Map(names.map((name, index) => [name, index]));
    this.ids = names.map(() => machine.memory.newObjectId());
    this.addresses = this.ids.map((id) => id * STRIDE);
    for (const constant of compiled.constants) machine.constants.add(constant);
    for (const { group } of compiled.threads.map(({ placement }) => placement))
      if (group !== undefined) this.groupSizes.set(group, (this.groupSizes.get(group) ?? 0) + 1);
    if (settings.tracksDependencies)
      this.cycleHints = cycleHintsOf(compiled, this.addresses, this.kinds, settings.model);
  }

  start(execution: Execution): void {
    const threads = this.addThreads(execution, undefined, this.first);
    this.allocate(threads[0]);
    const instance = this.module.instantiate(threads[0], this.addresses);
    for (const thread of threads) thread.instance = instance;
    if (this.compiled.commands) this.prepareCommands(execution, this.compiled.commands, threads);
    this.giveCode(threads, this.first);
  }

  private addThreads(execution: Execution, parent: Thread | undefined, indices: readonly number[]): Thread[] {
    const all = this.compiled.threads;
    const threads = indices.map((index) =>
      execution.addThread(parent, all[index].name, all[index].placement),
    );
    joinGroups(threads, this.groupSizes, all.length);
    return threads;
  }

  private giveCode(threads: readonly Thread[], indices: readonly number[]): void {
    const all = this.compiled.threads;
    threads.forEach((thread, at) => {
      const index = indices[at];
      const givesCommands = this.compiled.commands?.hosts.includes(index);
      if (at > 0 && !givesCommands && this.areTwins(all[indices[at - 1]], all[index]))
        thread.twin = threads[at - 1];
      thread.steps = givesCommands ? this.hostBody(thread, index) : this.body(thread, index);
    });
  }

  private prepareCommands(execution: Execution, plan: CommandPlan, first: readonly Thread[]): void {
    const all = this.compiled.threads;
    all.forEach(({ code }, index) => {
      const unrun = plan.kernelThreads.get(code.name)?.unrun ?? [];
      this.returned[index] = unrun.flatMap((value) => [this.valueOf(value), 0]);
    });
    this.commands = new (loadHostCommands())({
      plan,
      level: this.level,
      objects: this.objects,
      kinds: this.kinds,
      hosts: plan.hosts.map((index) => first[this.first.indexOf(index)]),
      startThreads: (launcher, names) => {
        const indices = all.flatMap(({ code }, index) => (names.includes(code.name) ? index : []));
        const threads = this.addThreads(execution, launcher, indices);
        this.giveCode(threads, indices);
        return threads;
      },
    });
  }

  /** Copies of a repeated thread, unless an index, an observed register or their work-groups tell them apart. */
  private areTwins(a: TestThread, b: TestThread): boolean {
    if (a.code !== b.code || a.observed.length > 0 || a.args.some((arg) => typeof arg !== 'object'))
      return false;
    const isAlone = ({ placement: { group } }: TestThread): boolean => this.groupSizes.get(group ?? -1) === 1;
    return a.placement.group === b.placement.group || (isAlone(a) && isAlone(b));
  }

  private allocate(thread: Thread): void {
    const { memory } = this.machine;
    this.objects = this.compiled.locations.map(({ name, type, region, initial }, index) => {
      const size = SIZE_OF[type];
      const storage = region === 'local' ? 'local' : 'static';
      const object = memory.allocate(thread, name, storage, size * initial.length, true, this.ids[index]);
      object.isInGraph = true;
      object.isObserved = this.observed.has(name);
      object.hasSvmAtomics = !lacksAtomics(this.kinds[index]);
      object.elementSize = size;
      initial.forEach((value, element) => {
        if (value !== 0)
          writeScalar(
            memory.arena.data,
            object.base + element * size,
            type,
            fromInteger(this.valueOf(value), type),
          );
      });
      return object;
    });
  }

  private *body(thread: Thread, index: number): Steps {
    const { code, args, observed } = this.compiled.threads[index];
    const callable = this.module.functionNamed(code.name) as Callable;
    const first = yield* call(
      thread,
      callable,
      args.map((arg) => this.valueOf(arg)),
    );
    this.returned[index] = observed.length > 1 ? [first, 0, ...(thread.moreResults ?? [])] : [first];
  }

  private *hostBody(thread: Thread, index: number): Steps {
    yield* this.body(thread, index);
    yield* (this.commands as HostCommands).end(thread);
  }

  private valueOf(value: TestValue): Value {
    if (typeof value !== 'object') return value;
    const index = this.indexOf.get(value.location) as number;
    return this.addresses[index] + value.index * SIZE_OF[this.compiled.locations[index].type];
  }

  hasEnded({ threads }: Execution): boolean {
    return threads.every(({ state }) => state === 'done');
  }

  results(): readonly Result[] | undefined {
    const { threads, locations, observedElements } = this.compiled;
    const values: StateValue[] = [];
    threads.forEach(({ observed, code }, index) =>
      observed.forEach((_, i) => values.push(this.show(this.returned[index][2 * i], code.results[i]))),
    );
    for (const { location, index: element } of observedElements) {
      const index = this.indexOf.get(location) as number;
      const { type } = locations[index];
      const at = this.objects[index].base + element * SIZE_OF[type];
      values.push(this.show(readScalar(this.machine.memory.arena.data, at, type), type));
    }
    const { filter } = this.test;
    if (filter && !holds(filter.proposition, stateOf(this.names, values))) return undefined;
    return [
      {
        state: stateOf(
          this.shown,
          this.shownIndices.map((index) => values[index]),
        ),
      },
    ];
  }

  private show(value: Value, type: ScalarType): StateValue {
    if (typeof value === 'bigint' || !Number.isFinite(value)) return String(value);
    const index = SIZE_OF[type] === 8 && type !== 'f64' ? this.ids.indexOf(objectIdOf(value)) : -1;
    if (index < 0 || (type !== 'ptr' && !this.holdsAddress(index, value))) return value + 0;
    const { name, type: elementType } = this.compiled.locations[index];
    const element = (value - this.addresses[index]) / SIZE_OF[elementType];
    return element === 0 ? `&${name}` : `&${name}[${element}]`;
  }

  private holdsAddress(index: number, value: number): boolean {
    return value >= this.addresses[index] && value < this.addresses[index] + this.objects[index].size;
  }
}

function stateOf(names: readonly string[], values: readonly StateValue[]): Record<string, StateValue> {
  // With no prototype, `__proto__` is a name like any other, and V8 makes no hidden class for each test.
  const state = Object.create(null) as Record<string, StateValue>;
  for (let i = 0; i < names.length; i++) state[names[i]] = values[i];
  return state;
}
