import type { Placement } from '../core/model/vocabulary.js';
import { buildThread, type Body } from './thread-builder.js';
import { demand, isRecord, NAME, TEXT, validate, wholeNumber } from './validate.js';

/** Makes a litmus test. Each method gives a new builder, so one start can serve several tests. */
export interface LitmusBuilder {
  /** Initial values. Other locations start at 0. */
  initially(values: Readonly<Record<string, number>>): LitmusBuilder;
  /** Puts locations in local memory. */
  local(...locations: string[]): LitmusBuilder;
  /** Adds the next of `P0`, `P1` and so on. A work-item with no `group` is alone in its work-group. */
  thread(placement: Placement, body: Body): LitmusBuilder;
  exists(proposition: string): LitmusBuilder;
  notExists(proposition: string): LitmusBuilder;
  forall(proposition: string): LitmusBuilder;
  /** The test in the `OPENCL` dialect. With no condition, an outcome holds every register and location. */
  readonly source: string;
}

interface Draft {
  readonly name: string;
  readonly initial: ReadonlyMap<string, number>;
  readonly local: readonly string[];
  readonly threads: readonly (ReturnType<typeof buildThread> & { readonly place: string })[];
  readonly condition?: string;
}

export function litmus(name: string = 'test'): LitmusBuilder {
  demand('the name', name, [
    'one word, with no quotation mark or brace',
    (it) => TEXT[1](it) && /^[^\s"{}]+$/.test(name),
  ]);
  return builderOf({ name, initial: new Map(), local: [], threads: [] });
}

function builderOf(draft: Draft): LitmusBuilder {
  const claim = (quantifier: string) => (proposition: string) => {
    demand('the proposition', proposition, TEXT);
    return builderOf({ ...draft, condition: `${quantifier} (${proposition})` });
  };
  return {
    initially(values) {
      demand('the initial values', values, [
        'an object of integers',
        (it) => isRecord(it) && Object.values(it).every(Number.isSafeInteger),
      ]);
      for (const location of Object.keys(values)) demand('a location', location, NAME);
      return builderOf({ ...draft, initial: new Map([...draft.initial, ...Object.entries(values)]) });
    },
    local(...locations) {
      for (const location of locations) demand('a location', location, NAME);
      return builderOf({ ...draft, local: [...draft.local, ...locations] });
    },
    thread(placement, body) {
      const place = placeOf(placement);
      return builderOf({
        ...draft,
        threads: [...draft.threads, { ...buildThread(body, place === 'host'), place }],
      });
    },
    exists: claim('exists'),
    notExists: claim('~exists'),
    forall: claim('forall'),
    source: sourceOf(draft),
  };
}

function placeOf(placement: Placement): string {
  const [wanted, isNumber] = wholeNumber(0);
  const deviceRule = [`'host' or ${wanted}`, (it: unknown) => it === 'host' || isNumber(it)] as const;
  validate(placement, { device: deviceRule, group: wholeNumber(0) });
  const { device, group } = placement;
  demand('the device', device, deviceRule);
  if (device === 'host') return device;
  return group === undefined ? `dev ${device}` : `wg ${group}, dev ${device}`;
}

function sourceOf({ name, initial, local, threads, condition }: Draft): string {
  const locations = [...new Set([...initial.keys(), ...threads.flatMap((thread) => thread.locations)])];
  const registers = threads.flatMap((thread, number) => thread.registers.map((it) => `${number}:${it}`));
  const parameter = (it: string): string => `${local.includes(it) ? 'local' : 'global'} atomic_int* ${it}`;
  return [
    `OPENCL ${name}`,
    `{ ${locations.map((it) => `[${it}] = ${initial.get(it) ?? 0}; `).join('')}}`,
    ...threads.flatMap((thread, number) => [
      `P${number}@${thread.place} (${thread.locations.map(parameter).join(', ')}) {`,
      ...thread.registers.map((register) => `  int ${register} = -1;`),
      ...thread.lines,
      '}',
    ]),
    `${condition ?? `locations [${[...registers, ...locations].join('; ')}]`}\n`,
  ].join('\n');
}
