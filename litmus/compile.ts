import { type LitmusThread, compile } from '../core/lang/compile.js';
import type { IrFunction, Value } from '../core/lang/ir.js';
import { InputError, type Site, type SourceFile, UnsupportedError } from '../core/lang/source.js';
import { didYouMean } from '../core/lang/spelling.js';
import type { Placement } from '../core/model/vocabulary.js';
import { Planner, mayGiveCommands } from './commands/planner.js';
import type { CompiledTest, ObservedElement, TestThread, TestValue } from './compiled-test.js';
import { refuseLinuxKernelTest } from './linux-kernel.js';
import { Locations } from './locations.js';
import { numbersOf, shownTerms } from './parse.js';
import { type RegisterName, type Term, printTerm, termsIn } from './proposition.js';
import { type LitmusTest, type Place, type Thread, wordsIn } from './syntax.js';

/** What the frame of the test asks of a thread's registers. */
interface Registers extends LitmusThread {
  readonly observe: string[];
  readonly initial: Map<string, Value | { readonly location: string }>;
}

/** Resolves a test's names and lowers its bodies. Throws an `InputError`. */
export function compileLitmus(
  test: LitmusTest,
  source: SourceFile,
  defines: ReadonlyMap<string, string> = new Map(),
): CompiledTest {
  refuseLinuxKernelTest(test, source);
  const locations = new Locations(test);
  const terms: Term[] = shownTerms(test);
  if (test.condition) termsIn(test.condition.proposition, terms);
  if (test.filter) termsIn(test.filter.proposition, terms);
  const registers = registersOf(test, terms, locations);
  const constants = new Set<Value>([0]);
  const planner = mayGiveCommands(test) ? new Planner(test, locations) : undefined;
  const module = compile([{ name: source.name, text: onlyCode(test, source.text) }], {
    dialect: 'litmus',
    defines: new Map([...test.defines, ...defines]),
    litmus: {
      threads: new Map([...registers].map(([thread, wanted]) => [functionName(thread), wanted])),
      locations: planner?.shapes() ?? locations.shapes(),
      builtins: planner?.builtins(),
      onConstant: (value) => constants.add(value),
    },
  });

  const functions = new Map(module.functions.map((code) => [code.name, code]));
  const codeOf = (thread: Thread): IrFunction => {
    const code = functions.get(functionName(thread));
    if (!code) throw new InputError(`the preprocessor removes or renames P${thread.number}`, thread.site);
    return code;
  };
  const parameters = test.threads.flatMap((thread) => codeOf(thread).parameters);
  const resolved = locations.resolve(parameters.filter(({ kind }) => kind === 'pointer'));
  const place = placer();
  const threads = [...registers].flatMap(([thread, { observe }]) =>
    numbersOf(thread).map((number, copy): TestThread => {
      const code = codeOf(thread);
      return {
        name: `P${number}`,
        placement: place(thread.place, copy),
        code,
        args: argumentsOf(thread, code, copy),
        observed: observe.map((register) => `${number}:${register}`),
      };
    }),
  );

  const observed = new Map<string, ObservedElement>();
  for (const term of terms) {
    if (term.kind === 'number') constants.add(term.value);
    if (!('location' in term)) continue;
    locations.check(term);
    const name = printTerm(term);
    if (term.kind === 'name') observed.set(name, { name, location: term.location, index: term.index ?? 0 });
  }
  for (const { initial } of [...resolved, ...registers.values()])
    for (const value of initial.values()) if (typeof value !== 'object') constants.add(value);
  return {
    module,
    locations: resolved,
    threads,
    observedElements: [...observed.values()],
    constants: [...constants],
    commands: planner?.plan(module, threads, (thread) => startingValues(registers.get(thread) as Registers)),
  };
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
  const names = test.threads.map((thread) => ({ text: functionName(thread), offset: thread.offset }));
  const pieces = [...names, ...test.threads.map(({ code }) => code), ...test.helpers];
  let result = '';
  for (const piece of pieces.sort((a, b) => a.offset - b.offset))
    result += text.slice(result.length, piece.offset).replace(/[^\r\n]+/g, blank) + piece.text;
  return result;
}

function blank(text: string): string {
  return ' '.repeat(text.length);
}

function registersOf(test: LitmusTest, terms: readonly Term[], locations: Locations): Map<Thread, Registers> {
  const registers = new Map<Thread, Registers>();
  const byNumber = new Map<number, [Thread, Registers]>();
  for (const thread of test.threads) {
    const wanted: Registers = { observe: [], initial: new Map() };
    registers.set(thread, wanted);
    for (const number of numbersOf(thread)) byNumber.set(number, [thread, wanted]);
  }
  const find = (number: number, site: Site): [Thread, Registers] => {
    const entry = byNumber.get(number);
    if (entry) return entry;
    const names = test.threads.map(
      ({ number, copies = 1 }) => `P${number}${copies > 1 ? ` to P${number + copies - 1}` : ''}`,
    );
    throw new InputError(`there is no thread P${number}; the test has ${names.join(', ')}`, site);
  };

  for (const { thread: number, name, values, site } of test.initial) {
    if (number === undefined) continue;
    const [thread, { initial }] = find(number, site);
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
  for (const term of terms) {
    if (!('register' in term)) continue;
    const [thread, { observe, initial }] = find(term.thread, term.site);
    const key = `${thread.number}:${term.register}`;
    if (seen.has(key)) continue;
    seen.add(key);
    const known = words.get(thread) ?? new Set(wordsIn(thread.code.text));
    words.set(thread, known);
    if (!known.has(term.register) && !initial.has(term.register) && !helperWords.has(term.register))
      throw unknownRegister(term, [...known, ...initial.keys()], test);
    observe.push(term.register);
  }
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
