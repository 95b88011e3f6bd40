import { InputError, type Site, type SourceFile, UnsupportedError } from '../core/lang/source.js';
import { runGrammar } from './grammar.js';
import { type Name, printTerm, termsIn } from './proposition.js';
import { type ScopeTree, placesInTrees } from './scope-tree.js';
import {
  type Code,
  type Declaration,
  type InitialValue,
  type LitmusTest,
  type Place,
  type QueueDeclaration,
  type Thread,
  withoutComments,
} from './syntax.js';

export type { LitmusTest } from './syntax.js';

const MAX_THREADS = 4096;
const MAX_ARRAY_LENGTH = 65_536;
const MAX_ELEMENTS = 262_144;

/** What the grammar gives, before its parts are checked against each other. */
interface WrittenTest extends Pick<LitmusTest, 'defines'> {
  readonly header: Pick<LitmusTest, 'dialect' | 'name' | 'site'>;
  readonly preamble: readonly ({ description: string } | LitmusTest['info'][number] | { skipped: true })[];
  readonly initial: readonly (WrittenDeclaration | WrittenQueue)[];
  readonly parts: readonly (WrittenThread | { readonly code: Code })[];
  readonly clauses: readonly Clause[];
}

interface WrittenDeclaration extends Pick<Declaration, 'type' | 'site'> {
  readonly target: { name: string; thread?: number; isArray?: boolean; length?: bigint | null };
  readonly values: readonly InitialValue[] | null;
}

interface WrittenQueue extends Omit<QueueDeclaration, 'device'> {
  readonly device: bigint;
}

interface WrittenThread extends Pick<Thread, 'code'> {
  readonly head: Pick<Thread, 'number' | 'site' | 'offset'> & { readonly copies: bigint | null };
  readonly place: { device: bigint | 'host'; group?: bigint | null; size?: bigint | null } | null;
  readonly parameters: string;
}

type Clause = { readonly site: Site } & (
  | ({ readonly kind: 'condition' } & NonNullable<LitmusTest['condition']>)
  | ({ readonly kind: 'filter' } & NonNullable<LitmusTest['filter']>)
  | { readonly kind: 'locations'; readonly names: readonly Name[] }
  | { readonly kind: 'scopes'; readonly trees: readonly ScopeTree[] }
  | { readonly kind: 'regions'; readonly regions: readonly { name: string; region: string; site: Site }[] }
  | { readonly kind: 'ignored' }
);

/** Reads a test in any dialect. A name of `defines` may stand for a number. Throws an `InputError`. */
export function parseLitmus(source: SourceFile, defines?: ReadonlyMap<string, string>): LitmusTest {
  const written = runGrammar('Test', source, defines) as WrittenTest;
  const { preamble, parts, clauses } = written;
  const { dialect, name, site } = written.header;
  const threads = parts.filter((part) => 'head' in part);
  if (threads.length === 0) throw new InputError(`this test has no thread, such as 'P0 (...) {...}'`, site);
  const trees = soleClause(clauses, 'scopes')?.trees;
  const places = trees && placesInTrees(trees, new Set(threads.map(({ head }) => head.number)));
  const condition = soleClause(clauses, 'condition');
  const filter = soleClause(clauses, 'filter');
  const test: LitmusTest = {
    dialect,
    name: (name || source.name.replace(/^.*[/\\]/, '')).replace(/\.litmus$/i, ''),
    site,
    description: preamble.find((line) => 'description' in line)?.description,
    info: preamble.filter((line) => 'key' in line),
    defines: written.defines,
    initial: written.initial.filter((entry) => 'target' in entry).map(toDeclaration),
    queues: written.initial.filter((entry) => 'device' in entry).map(toQueue),
    helpers: parts.filter((part) => !('head' in part)).map(({ code }) => code),
    threads: threads.map((thread) => toThread(thread, dialect, places?.get(thread.head.number))),
    // herd7 allows any tag there. Only two of them mean something to the model.
    regions: (soleClause(clauses, 'regions')?.regions ?? []).flatMap(({ name, region, site }) =>
      region === 'local' || region === 'global' ? { name, region, site } : [],
    ),
    listed: clauses.flatMap((clause) => (clause.kind === 'locations' ? clause.names : [])),
    filter: filter && { proposition: filter.proposition, site: filter.site },
    condition: condition && {
      quantifier: condition.quantifier,
      proposition: condition.proposition,
      site: condition.site,
    },
  };
  checkNumbers(test.threads);
  checkElements(test.initial);
  return test;
}

function soleClause<Kind extends Clause['kind']>(
  clauses: readonly Clause[],
  kind: Kind,
): Extract<Clause, { kind: Kind }> | undefined {
  const found = clauses.filter((clause): clause is Extract<Clause, { kind: Kind }> => clause.kind === kind);
  if (found.length > 1)
    throw new InputError(`a test has one ${kind} clause, and this is the second`, found[1].site);
  return found.at(0);
}

function within(value: bigint, least: number, most: number, what: string, site: Site): number {
  if (value < least) throw new InputError(`${what} must be at least ${least}, not ${value}`, site);
  if (value > most) throw new UnsupportedError(`${what} is ${value}, over the limit of ${most}`, site);
  return Number(value);
}

function toDeclaration(written: WrittenDeclaration): Declaration {
  const { site, type, target } = written;
  const { name, thread, isArray } = target;
  const values = written.values ?? [];
  const length = isArray
    ? within(target.length ?? BigInt(values.length), 1, MAX_ARRAY_LENGTH, `the length of '${name}'`, site)
    : undefined;
  if (values.length > (length ?? 1))
    throw new InputError(`'${name}' has room for ${length ?? 1} of these ${values.length} values`, site);
  return { name, site, thread, type, length, values };
}

function toQueue(written: WrittenQueue): QueueDeclaration {
  return { ...written, device: within(written.device, 0, 2 ** 31, 'the device', written.site) };
}

function toThread(written: WrittenThread, dialect: LitmusTest['dialect'], inTree?: Place): Thread {
  const { head, code } = written;
  const { number, site, offset } = head;
  if (inTree && written.place)
    throw new InputError(`P${number} is placed both here and in the scope tree`, site);
  const copies =
    head.copies === null ? undefined : within(head.copies, 1, MAX_THREADS, 'the number of copies', site);
  const place = inTree ?? toPlace(written) ?? { device: dialect === 'c' ? 'host' : 0 };
  return { number, copies, place, site, offset, locations: pointerNames(written.parameters), code };
}

/** The last word of each parameter that has a `*` or a `[`, before any `[`. */
function pointerNames(parameters: string): string[] {
  const names: string[] = [];
  withoutComments(parameters)
    .split(',')
    .forEach((parameter) => {
      const bracket = parameter.indexOf('[');
      if (bracket < 0 && !parameter.includes('*')) return;
      const name = (bracket < 0 ? parameter : parameter.slice(0, bracket)).match(/\w+/g)?.pop();
      if (name) names.push(name);
    });
  return names;
}

function toPlace({ place, head: { site } }: WrittenThread): Place | undefined {
  if (place === null) return undefined;
  if (place.device === 'host') return { device: 'host' };
  const device = within(place.device, 0, 2 ** 31, 'the device', site);
  if (place.group == null && place.size == null) return { device };
  const group = within(place.group ?? 0n, 0, 2 ** 31, 'the work-group', site);
  if (place.size == null) return { device, group };
  return { device, group, groupSize: within(place.size, 1, MAX_THREADS, 'the size of a work-group', site) };
}

function checkElements(initial: readonly Declaration[]): void {
  let elements = 0;
  for (const { length = 1, site } of initial)
    if ((elements += length) > MAX_ELEMENTS)
      throw new UnsupportedError(
        `the initial state has more elements than the limit of ${MAX_ELEMENTS}`,
        site,
      );
}

function checkNumbers(threads: readonly Thread[]): void {
  const owners = new Map<number, Thread>();
  for (const thread of threads) {
    if (thread.number > 2 ** 31) throw new InputError(`this thread's number is too large`, thread.site);
    for (let number = thread.number; number < thread.number + (thread.copies ?? 1); number++) {
      const owner = owners.get(number);
      if (owner) {
        const repeated = [owner, thread].find(({ copies }) => copies !== undefined);
        const why = repeated ? `: the copies of P${repeated.number} take its number and those after it` : '';
        throw new InputError(`there are two threads named P${number}${why}`, thread.site);
      }
      owners.set(number, thread);
    }
    if (owners.size > MAX_THREADS)
      throw new UnsupportedError(`the test has more threads than the limit of ${MAX_THREADS}`, thread.site);
  }
}

/** The number of each copy of a thread. */
export function numbersOf({ number, copies = 1 }: Thread): number[] {
  if (copies === 1) return [number];
  return new Array<number>(copies).fill(number).map((first, index) => first + index);
}

/** What a report's state holds: the names of the condition and of `locations`, or else every location. */
export function shownTerms(test: LitmusTest): Name[] {
  const inCondition = test.condition ? termsIn(test.condition.proposition) : [];
  const named = inCondition.filter((term) => term.kind === 'name');
  if (named.length > 0 && test.listed.length === 0) return named;
  const declared = test.initial.filter(({ thread }) => thread === undefined);
  const lengths = new Map(declared.map(({ name, length }) => [name, length]));
  const elements = (name: Name): Name[] => {
    const length = 'location' in name && name.index === undefined ? lengths.get(name.location) : undefined;
    return length === undefined ? [name] : Array.from({ length }, (_, index) => ({ ...name, index }));
  };
  if (test.listed.length > 0) return named.concat(test.listed.flatMap(elements));
  const parameters = test.threads.flatMap(({ locations, site }) => locations.map((name) => ({ name, site })));
  const sites = new Map([...parameters, ...declared].map(({ name, site }) => [name, site]));
  return [...sites].flatMap(([location, site]) => elements({ kind: 'name', location, site }));
}

/** The keys of a report's state: registers by thread, then locations. */
export function shownNames(test: LitmusTest): string[] {
  const terms = shownTerms(test).sort(compareNames);
  return [...new Set(terms.map(printTerm))];
}

function compareNames(a: Name, b: Name): number {
  const byText = (left: string, right: string): number => Number(left > right) - Number(left < right);
  if ('register' in a) return 'register' in b ? a.thread - b.thread || byText(a.register, b.register) : -1;
  return 'register' in b ? 1 : byText(a.location, b.location) || (a.index ?? -1) - (b.index ?? -1);
}
