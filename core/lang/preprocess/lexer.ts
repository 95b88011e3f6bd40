import { InputError, type SourceFile } from '../source.js';
import { SourceText } from './source-text.js';
import { Token, type TokenKind } from './token.js';

const NAME = /[\w$]+/y;
const NUMBER = /\.?\d(?:[eEpP][+-]|[\w.])*/y;
const OPERATOR = /\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|[-+*/%&|^<>=!]=?|[.#]/y;
const REST_OF_LINE = /[^\r\n]*/y;
const RAW_OPENING = /"([^\s()\\]{0,16})\(/y;
const LITERAL_PREFIX = /^(?:u8|[LuU])?R?$/;
const WIDE_SPACE = /[\s\u200b]/;
const SINGLE_PUNCTUATORS = '(){}[];,:?~';

/** Splits a file into preprocessing tokens. The last one has the kind `end`. */
export function tokenize(file: SourceFile): Token[] {
  const source = new SourceText(file);
  const { text } = source;
  const tokens: Token[] = [];
  let followsSpace = false;
  let startsLine = true;
  let at = 0;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code === 10 || code === 13) startsLine = true;
    const afterSpace = code === 32 || (code >= 9 && code <= 13) ? at + 1 : skipUnusualSpace(source, at, code);
    if (afterSpace > at) {
      at = afterSpace;
      followsSpace = true;
      continue;
    }
    const token = readToken(source, at, followsSpace, startsLine);
    tokens.push(token);
    at += token.text.length;
    followsSpace = startsLine = false;
  }
  tokens.push(new Token('end', '', source, text.trimEnd().length, true, true));
  return tokens;
}

function skipUnusualSpace(source: SourceText, at: number, code: number): number {
  const { text } = source;
  if (code > 127) return WIDE_SPACE.test(text[at]) ? at + 1 : at;
  if (code !== 47) return at;
  if (text[at + 1] === '/') return endOfMatch(REST_OF_LINE, text, at);
  if (text[at + 1] !== '*') return at;
  const close = text.indexOf('*/', at + 2);
  if (close < 0) throw new InputError("this comment has no closing '*/'", source.siteAt(at));
  return close + 2;
}

function readToken(source: SourceText, at: number, followsSpace: boolean, startsLine: boolean): Token {
  const { text } = source;
  const first = text[at];
  let kind: TokenKind = 'punctuator';
  let end: number;
  if (SINGLE_PUNCTUATORS.includes(first)) end = at + 1;
  else if (first <= '9' && (end = endOfMatch(NUMBER, text, at)) > at) kind = 'number';
  else if ((end = endOfMatch(OPERATOR, text, at)) === at) {
    kind = 'name';
    end = endOfName(text, at);
    const quote = text[end];
    if ((quote === '"' || quote === "'") && LITERAL_PREFIX.test(text.slice(at, end))) {
      const isRaw = end > at && text[end - 1] === 'R';
      const close = isRaw ? endOfRawString(text, end) : endOfQuoted(text, end);
      if (close > end) [kind, end] = [quote === '"' ? 'string' : 'character', close];
    }
    // A stray character is an error only if it reaches the parser: skipped lines may hold any text.
    if (end === at) [kind, end] = ['stray', at + String.fromCodePoint(text.codePointAt(at) ?? 0).length];
  }
  return new Token(kind, text.slice(at, end), source, at, followsSpace, startsLine);
}

function endOfMatch(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

function endOfName(text: string, at: number): number {
  let end = endOfMatch(NAME, text, at);
  // Full-width letters are left out, so that they are reported as look-alikes.
  while (text.charCodeAt(end) > 127 && /(?![\uff00-\uff5e])\p{L}/u.test(text[end]))
    end = endOfMatch(NAME, text, end + 1);
  return end;
}

function endOfQuoted(text: string, open: number): number {
  for (let at = open + 1; at < text.length && text[at] !== '\n' && text[at] !== '\r'; at++) {
    if (text[at] === text[open]) return at + 1;
    if (text[at] === '\\') at++;
  }
  return open;
}

function endOfRawString(text: string, open: number): number {
  RAW_OPENING.lastIndex = open;
  const opening = RAW_OPENING.exec(text);
  if (!opening) return open;
  const closing = `)${opening[1]}"`;
  const close = text.indexOf(closing, RAW_OPENING.lastIndex);
  return close < 0 ? open : close + closing.length;
}
