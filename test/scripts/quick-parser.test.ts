import fc from 'fast-check';
import peggy from 'peggy';
import { expect, it } from 'vitest';
import { writeQuickParser } from '../../scripts/parsers/quick-parser.js';

/** Both parsers of a grammar. Each gives undefined for a text that does not match. */
function parsersOf(text) {
  const grammar = peggy.generate(text, { output: 'ast' });
  const [{ name }] = grammar.rules;
  const quick = new Function(`${writeQuickParser(grammar, [name]).replace('export ', '')}return parse`)();
  const own = peggy.generate(text);
  return [
    (input, options) => quick(input, name, options),
    (input, options) => {
      try {
        return own.parse(input, options);
      } catch (error) {
        if (error instanceof own.SyntaxError) return undefined;
        throw error;
      }
    },
  ];
}

const atoms = [
  '"a"',
  '"ab"',
  '"Ab"i',
  '""',
  '.',
  '[ab]',
  '[^a]',
  '[a-b]i',
  '[\\u00e0-\\u00e9]',
  '[^\\u00e9]',
  'Pair',
  'Gap',
];
const predicates = ['&', '!'].map((sign) => `${sign}{ return options.log.push(offset()) % 3 > 0; }`);
const repeats = ['*', '+', '|2|', '|1..2|', '|..2, "b"|', '|1.., Gap|', '|2.., "A"|'];

const { expression } = fc.letrec((tie) => {
  const inner = tie('expression');
  const template = (write, ...parts) => fc.tuple(...parts).map((texts) => `(${write(...texts)})`);
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...atoms, ...predicates.map((text) => `(${text} "")`)),
      template((a, b) => `${a} ${b}`, inner, inner),
      template((a, b, c) => `${a} / ${b} / ${c}`, inner, inner, inner),
      template((a, b, pick) => `${pick}${a} @${b}`, inner, inner, fc.constantFrom('', '@')),
      template((sign, a) => sign + a, fc.constantFrom('&', '!', '$'), inner),
      template((a) => `${a}?`, inner),
      template((a, count) => `(${a} [^A])${count}`, inner, fc.constantFrom(...repeats)),
      template((a, count) => a + count, fc.constantFrom('[ab]', '"a"', '.'), fc.constantFrom(...repeats)),
      template(
        (a, b) =>
          `${a.replaceAll('@', '')} x:${b.replaceAll('@', '')} { options.log.push([x, range().start, range().end]); return [x]; }`,
        inner,
        inner,
      ),
    ),
  };
});

it("gives the values of Peggy's parser, and runs the same actions", () => {
  const texts = fc.sample(fc.string({ unit: fc.constantFrom(...'aaabbAé€'), maxLength: 5 }), {
    seed: 1,
    numRuns: 40,
  });
  let matches = 0;
  for (const rule of fc.sample(expression, { seed: 1, numRuns: 150 })) {
    const parsers = parsersOf(`Start = ${rule} $.*
        Pair = first:[ab] second:(Pair / "b" { return first; }) { return first + second; }
        Gap = "b"* (&"A" Gap2)?
        Gap2 = "A" { options.log.push('gap'); }`);
    for (const text of texts) {
      const [quick, own] = parsers.map((parse) => {
        const log = [];
        return { value: parse(text, { log }), log };
      });
      expect(quick, `${rule} on ${text}`).toEqual(own);
      if (own.value) matches++;
    }
  }
  expect(matches).toBeGreaterThan(1000);
});
