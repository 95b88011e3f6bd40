import type { IrFunction, IrModule, Parameter, Value } from '../core/lang/ir.js';
import { loadCompile } from '../core/lang/lazy-compile.js';
import { compileInOnePass } from '../core/lang/one-pass/compile.js';
import type { CompileOptions, LitmusThread } from '../core/lang/options.js';
import { InputError, type Site, type SourceFile, UnsupportedError } from '../core/lang/source.js';
import { didYouMean } from '../core/lang/spelling.js';
import type { Placement } from '../core/model/vocabulary.js';
import { Planner, mayGiveCommands } from './commands/planner.js';
import type { CompiledTest, ObservedElement, TestThread, TestValue } from './compiled-test.js';
import { refuseLinuxKernelTest } from './linux-kernel.js';
import { Locations } from './locations.js';
import { numbersOf, shownTerms } from './parse.js';
import { type RegisterName, type Term, printTerm, termsIn } from './proposition.js';
import { type Code, type LitmusTest, type Place, type Thread, wordsIn } from './syntax.js';

/** What the frame of the test asks of a thread's registers. */
interface Registers extends LitmusThread {
  readonly observe: string[];
  readonly initial: Map<string, Value | { readonly location: string }>;
}

/** Resolves a test's names and lowers its bodies. Throws an `InputError`. */
export function compileLitmus(
  test: LitmusTest,
  source: SourceFile,
  defines?: ReadonlyMap<string, string>,
): CompiledTest {
  refuseLinuxKernelTest(test, source);
  const locations = new Locations(test);
  const terms: Term[] = shownTerms(test);
  if (test.condition) termsIn(test.condition.proposition, terms);
  if (test.filter) termsIn(test.filter.proposition, terms);
  const registers = registersOf(test, terms, locations);
  const constants = new Set<Value>([0]);
  const planner = mayGiveCommands(test) ? new Planner(test, locations) : undefined;
  const byName = new Map<string, Registers>();
  registers.forEach((wanted, thread) => byName.set(functionName(thread), wanted));
  const code = { name: source.name, text: onlyCode(test, source.text) };
  const options: CompileOptions = {
    dialect: 'litmus',
    defines: defines === undefined ? test.defines : new Map([...test.defines, ...defines]),
    litmus: {
      threads: byName,
      locations: planner?.shapes() ?? locations.shapes(),
      builtins: planner?.builtins(),
      onConstant: (value) => constants.add(value),
    },
  };
  const module = compileInOnePass(code, options) ?? loadCompile()([code], options);

  const codes = codesOf(test.threads, module);
  const pointers: Parameter[] = [];
  codes.forEach(({ parameters }) => parameters.forEach((it) => it.kind === 'pointer' && pointers.push(it)));
  const resolved = locations.resolve(pointers);
  const place = placer();
  const threads: TestThread[] = [];
  test.threads.forEach((thread, index) => {
    const { observe } = registers.get(thread) as Registers;
    numbersOf(thread).forEach((number, copy) =>
      threads.push({
        name: `P${number}`,
        placement: place(thread.place, copy),
        code: codes[index],
        args: argumentsOf(thread, codes[index], copy),
        observed: observe.map((register) => `${number}:${register}`),
      }),
    );
  });

  const observed = new Map<string, ObservedElement>();
  terms.forEach((term) => {
    if (term.kind === 'number') constants.add(term.value);
    if (!('location' in term)) return;
    locations.check(term);
    const name = printTerm(term);
    if (term.kind === 'name') observed.set(name, { name, location: term.location, index: term.index ?? 0 });
  });
  const addConstant = (value: Value | object): unknown => typeof value !== 'object' && constants.add(value);
  resolved.forEach(({ initial }) => initial.forEach(addConstant));
  registers.forEach(({ initial }) => initial.forEach(addConstant));
  return {
    module,
    locations: resolved,
    threads,
    observedElements: [...observed.values()],
    constants: [...constants],
    commands: planner?.plan(module, threads, (thread) => startingValues(registers.get(thread) as Registers)),
  };
}

function codesOf(threads: readonly Thread[], module: IrModule): IrFunction[] {
  const functions = new Map<string, IrFunction>();
  module.functions.forEach((code) => functions.set(code.name, code));
  return threads.map((thread) => {
    const code = functions.get(functionName(thread));
    if (!code) throw new InputError(`the preprocessor removes or renames P${thread.number}`, thread.site);
    return code;
  });
}

/** What the observed registers of a thread hold before it runs. */
function startingValues({ observe, initial }: Registers): TestValue[] {
  return observe
    .map((register) => initial.get(register) ?? 0)
    .map((value) => (typeof value === 'object' ? { ...value, index: 0 } : value));
}

function functionName(thread: Thread): string {
  return `P${thread.number}`;
}

/** The file with all but its C blanked, so that lines and columns stay as they are. */
function onlyCode(test: LitmusTest, text: string): string {
  const pieces: Code[] = [];
  test.threads.forEach((thread) =>
    pieces.push({ text: functionName(thread), offset: thread.offset }, thread.code),
  );
  const ordered =
    test.helpers.length === 0 ? pieces : pieces.concat(test.helpers).sort((a, b) => a.offset - b.offset);
  return ordered.reduce(
    (result, piece) => result + blank(text.slice(result.length, piece.offset)) + piece.text,
    '',
  );
}

function blank(text: string): string {
  return text === ' ' || text === '\n' ? text : text.replace(/[^\r\n]/g, ' ');
}

function registersOf(test: LitmusTest, terms: readonly Term[], locations: Locations): Map<Thread, Registers> {
  const registers = new Map<Thread, Registers>();
  const byNumber = new Map<number, Thread>();
  test.threads.forEach((thread) => {
    registers.set(thread, { observe: [], initial: new Map() });
    numbersOf(thread).forEach((number) => byNumber.set(number, thread));
  });
  const find = (number: number, site: Site): Thread => {
    const thread = byNumber.get(number);
    if (thread) return thread;
    const names = test.threads.map(
      ({ number, copies = 1 }) => `P${number}${copies > 1 ? ` to P${number + copies - 1}` : ''}`,
    );
    throw new InputError(`there is no thread P${number}; the test has ${names.join(', ')}`, site);
  };

  for (const { thread: number, name, values, site } of test.initial) {
    if (number === undefined) continue;
    const thread = find(number, site);
    const { initial } = registers.get(thread) as Registers;
    if (thread.copies !== undefined)
      throw new UnsupportedError(
        `a repeated thread sets its registers in its body, not in the initial state`,
        site,
      );
    const value = values.length > 0 ? locations.valueOf(values[0]) : (initial.get(name) ?? 0);
    if (typeof value === 'object' && 'index' in value && value.index !== 0)
      throw new UnsupportedError(`a register can start at the address of an array, but not inside it`, site);
    initial.set(name, value);
  }

  const helperWords = new Set(test.helpers.flatMap(({ text }) => wordsIn(text)));
  const words = new Map<Thread, Set<string>>();
  const seen = new Set<string>();
  terms.forEach((term) => {
    if (!('register' in term)) return;
    const thread = find(term.thread, term.site);
    const { observe, initial } = registers.get(thread) as Registers;
    const key = `${thread.number}:${term.register}`;
    if (seen.has(key)) return;
    seen.add(key);
    const known = words.get(thread) ?? new Set(wordsIn(thread.code.text));
    words.set(thread, known);
    if (!known.has(term.register) && !initial.has(term.register) && !helperWords.has(term.register))
      throw unknownRegister(term, [...known, ...initial.keys()], test);
    observe.push(term.register);
  });
  return registers;
}

function unknownRegister(
  { thread, register, site }: RegisterName,
  known: readonly string[],
  { threads }: LitmusTest,
): InputError {
  const owner = threads.find(({ code }) => wordsIn(code.text).includes(register));
  const hint = owner ? `; did you mean '${owner.number}:${register}'?` : didYouMean(register, known);
  return new InputError(`P${thread} has no variable '${register}'${hint}`, site);
}

/** Gives each work-group a number that no other device uses. */
function placer(): (place: Place, copy: number) => Placement {
  const numbers = new Map<string, number>();
  return ({ device, group, groupSize = Infinity }, copy) => {
    if (device === 'host') return { device };
    const key =
      group === undefined ? `alone ${numbers.size}` : `${device} ${group + Math.floor(copy / groupSize)}`;
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return { device, group: numbers.get(key) };
  };
}

function argumentsOf(thread: Thread, code: IrFunction, copy: number): TestValue[] {
  let indexIsFree = thread.copies !== undefined;
  return code.parameters.map(({ kind, name, site }) => {
    if (kind === 'pointer') return { location: name, index: 0 };
    if (kind !== 'scalar' || !indexIsFree)
      throw new InputError(
        `'${name}' must be a pointer, because a parameter names a location; only a repeated thread may take one number, the index of its copy`,
        site,
      );
    indexIsFree = false;
    return copy;
  });
}
