import { didYouMean } from '../core/lang/spelling.js';
import { describeStray } from '../core/lang/syntax/look-alikes.js';
import { withoutComments } from './syntax.js';

interface Expectation {
  readonly type: string;
  readonly text?: string;
  readonly description?: string;
}

interface GrammarError {
  readonly expected: readonly Expectation[];
  readonly location: { readonly start: { readonly offset: number } };
}

/** Spellings that are accepted but would only lengthen a message. */
const UNADVERTISED = new Set(
  'final not with scopes regions << && || => ~ * - & ATOMIC_INIT ATOMIC_VAR_INIT'.split(' '),
);

const KEYWORDS = ['exists', 'forall', 'filter', 'locations', 'scopeTree', 'regions', 'host'];

const LOGIC_SIGNS = new Map([
  ['∧', '/\\'],
  ['∨', '\\/'],
  ['¬', '~'],
  ['⇒', '=>'],
]);

export interface Complaint {
  readonly message: string;
  readonly offset: number;
}

/** A full-width bracket upsets the pairing of the others, so the grammar fails far from it. */
export function findWideBracket(text: string): Complaint | undefined {
  const code = withoutComments(text).replace(/\(\*[\s*][^]*?(?:\*\)|$)/g, (comment) =>
    ' '.repeat(comment.length),
  );
  const start = Math.max(code.search(/[{｛]/), 0);
  const offset = start + code.slice(start).search(/[（）｛｝]/);
  return offset < start ? undefined : { message: describeStray(text[offset]), offset };
}

export function isSyntaxError(error: unknown): error is GrammarError {
  return error instanceof SyntaxError && 'expected' in error;
}

export function describeSyntaxError(error: GrammarError, text: string): Complaint {
  const { offset } = error.location.start;
  const literals = error.expected.flatMap(({ text }) => (text && !UNADVERTISED.has(text) ? [text] : []));
  const described = error.expected.flatMap(({ description }) => description ?? []);
  const choices = [
    ...new Set([...described.filter((what) => what !== 'space'), ...literals.map((word) => `'${word}'`)]),
  ];
  const last = choices.pop() ?? 'something else';
  const expected = `expected ${choices.length > 0 ? `${choices.join(', ')} or ${last}` : last}`;
  const found = /^(?:\w+|[^])/u.exec(text.slice(offset, offset + 40))?.[0];
  if (found === undefined)
    return { message: `${expected}, but the text ends`, offset: text.trimEnd().length };
  const sign = LOGIC_SIGNS.get(found);
  if (sign) return { message: `unexpected character '${found}'; did you mean '${sign}'?`, offset };
  if (found > '~') return { message: describeStray(found), offset };
  return { message: `${expected}, but found '${found}'${didYouMean(found, KEYWORDS)}`, offset };
}
