import fc from 'fast-check';
import { expect, it } from 'vitest';
import { builtInNames, builtInTest } from '../../litmus/built-in.js';
import { printLitmus } from '../../litmus/print.js';
import { holds, parseProposition, printProposition } from '../../litmus/proposition.js';
import { parse } from './reading.js';

const site = { file: 'made', line: 1, column: 1 };
const record = (model) => fc.record(model, { noNullPrototype: true });
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const location = fc.constantFrom('x', 'y', '__proto__');
const number = record({
  kind: fc.constant('number'),
  value: fc.oneof(fc.integer({ min: -1, max: 1 }), fc.constant(2n ** 63n)),
});
const address = record({ kind: fc.constant('address'), location, index: fc.nat(1) });
const name = fc.oneof(
  record({ kind: fc.constant('name'), location, index: optional(fc.nat(1)) }),
  record({ kind: fc.constant('name'), thread: fc.nat(1), register: fc.constant('r') }),
);
const term = fc.oneof(name, name, number, address);
const comparison = record({
  kind: fc.constant('compare'),
  left: term,
  operator: fc.constantFrom('=', '!=', '<', '<=', '>', '>='),
  right: term,
});
const { proposition } = fc.letrec((tie) => ({
  proposition: fc.oneof(
    { maxDepth: 3 },
    comparison,
    record({ kind: fc.constant('implies'), operands: fc.tuple(tie('proposition'), tie('proposition')) }),
    record({ kind: fc.constant('truth'), value: fc.boolean() }),
    record({ kind: fc.constant('not'), operand: tie('proposition') }),
    record({
      kind: fc.constantFrom('and', 'or'),
      operands: fc.array(tie('proposition'), { minLength: 2, maxLength: 3 }),
    }),
  ),
}));

const KEYS = ['0:r', '1:r', ...['x', 'y', '__proto__'].flatMap((key) => [key, `${key}[0]`, `${key}[1]`])];
const state = fc
  .tuple(...KEYS.map(() => fc.constantFrom(-1, 0, 1, '&x', '&y[1]')))
  .map((values) => Object.fromEntries(values.map((value, at) => [KEYS[at], value])));

const type = optional(fc.constantFrom('int', 'local atomic_uint', 'long *'));
const value = fc.oneof(number, address, record({ kind: fc.constant('name'), location }));
const declaration = fc.oneof(
  record({ name: location, type, thread: optional(fc.nat(1)), values: fc.array(value, { maxLength: 1 }) }),
  record({ name: location, type, length: fc.constant(3), values: fc.array(value, { maxLength: 3 }) }),
);
const place = fc.oneof(
  record({ device: fc.constantFrom('host', 0, 1) }),
  record({ device: fc.nat(1), group: fc.nat(2), groupSize: optional(fc.constant(2)) }),
);
const thread = record({ copies: optional(fc.constantFrom(1, 3)), place });
const code = { text: '(int* x) {\n  int r = (*x); // }\n}', offset: 0 };
const test = record({
  dialect: fc.constantFrom('c', 'opencl'),
  name: fc.constantFrom('MP', '2+2W[a]|b'),
  description: optional(fc.constant('says {this}')),
  info: fc.subarray([{ key: 'Com', value: 'Rf Fr' }]),
  defines: fc.constant(new Map()),
  initial: fc.array(declaration, { maxLength: 3 }),
  queues: fc.array(
    record({
      name: fc.constantFrom('q', 'queue'),
      site: fc.constant(site),
      device: fc.nat(2),
      isOutOfOrder: fc.boolean(),
    }),
    { maxLength: 2 },
  ),
  helpers: fc.subarray([
    { text: '#define ONE 1', offset: -2 },
    { text: 'int one(void) { return 1; }', offset: -1 },
  ]),
  threads: fc
    .array(thread, { minLength: 1, maxLength: 3 })
    .map((threads) =>
      threads.map((it, at) => ({ ...it, number: 3 * at, offset: at, locations: ['x'], code })),
    ),
  regions: fc.array(
    record({ name: location, region: fc.constantFrom('local', 'global'), site: fc.constant(site) }),
    { maxLength: 2 },
  ),
  listed: fc.array(name, { maxLength: 2 }),
  filter: optional(record({ proposition: comparison })),
  condition: optional(
    record({ quantifier: fc.constantFrom('exists', '~exists', 'forall'), proposition: comparison }),
  ),
});

/** A test less the places of its parts in the file. */
function meaning(parsed) {
  const replacer = (key, part) => {
    if (key === 'site' || key === 'offset') return undefined;
    return typeof part === 'bigint' ? `${part}n` : part instanceof Map ? [...part] : part;
  };
  return JSON.parse(JSON.stringify(parsed, replacer));
}

it('prints a proposition that is true of the same states', () => {
  const law = fc.property(proposition, state, (written, values) => {
    expect(holds(parseProposition(printProposition(written)), values)).toBe(holds(written, values));
  });
  fc.assert(law, { seed: 1, numRuns: 500 });
});

it('prints a test that reads back as it was', () => {
  const law = fc.property(test, (written) => {
    expect(meaning(parse(printLitmus(written)))).toEqual(meaning(written));
  });
  fc.assert(law, { seed: 1, numRuns: 300 });
});

it('prints each built-in test so that it reads back as it was', () => {
  for (const builtIn of builtInNames()) {
    const parsed = parse(builtInTest(builtIn).text);
    expect(meaning(parse(printLitmus(parsed)))).toEqual(meaning(parsed));
  }
});
