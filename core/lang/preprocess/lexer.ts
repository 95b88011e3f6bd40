import { InputError, type SourceFile } from '../source.js';
import { SourceText } from './source-text.js';
import { Token, type TokenKind } from './token.js';

const NAME = /[\w$]*/y;
const NUMBER = /\.?\d(?:[eEpP][+-]|[\w.])*/y;
const OPERATOR = /\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|[-+*/%&|^<>=!]=?|[.#]/y;
const BLANKS = /[ \t\n\r]*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const RAW_OPENING = /"([^\s()\\]{0,16})\(/y;
const LITERAL_PREFIX = /^(?:u8|[LuU])?R?$/;
/** No-break, full-width and zero-width spaces, and the end-of-file mark of old editors. */
const UNUSUAL_SPACE = /[\s\u200b-\u200f\u2060\u00ad]|\cZ/;
const PLAIN_TEXT = /[^\r\n/"']*/y;

type Start = 'name' | 'digit' | 'single' | 'operator' | 'slash' | 'blank' | 'line' | 'other';

/** By character code, what an ASCII character may start. */
const STARTS = new Array<Start>(128)
  .fill('other')
  .fill('digit', 48, 58)
  .fill('name', 65, 91)
  .fill('name', 97, 123);
const OTHER_STARTS = {
  name: '_$',
  single: '(){}[];,:?~',
  operator: '.<>-+&|#*%^=!',
  slash: '/',
  blank: ' \t\v\f',
  line: '\r\n',
};
for (const [start, characters] of Object.entries(OTHER_STARTS))
  for (const character of characters) STARTS[character.charCodeAt(0)] = start as Start;

/** Reads a file's preprocessing tokens one at a time, so that text which is not needed is passed over. */
export class Lexer {
  private followsSpace = false;
  private startsLine: boolean;

  constructor(
    readonly source: SourceText,
    public at = 0,
  ) {
    this.startsLine = at === 0;
  }

  /** At the end it gives a token of the kind `end`, again and again. */
  next(): Token {
    const { source } = this;
    const { text } = source;
    const start = this.skipSpace(true);
    const { at, followsSpace, startsLine } = this;
    if (at >= text.length) return new Token('end', '', source, text.trimEnd().length, true, true);
    let kind: TokenKind = 'punctuator';
    let end = at + 1;
    if (
      start === 'digit' ||
      (start === 'operator' && text[at] === '.' && STARTS[text.charCodeAt(end)] === 'digit')
    ) {
      kind = 'number';
      end = endOfMatch(NUMBER, text, at);
    } else if (start === 'operator' || start === 'slash') end = endOfMatch(OPERATOR, text, at);
    else if (start !== 'single') {
      kind = 'name';
      end = endOfName(text, at);
      const quote = text[end];
      const close = quote === '"' || quote === "'" ? this.endOfLiteral(at, end) : end;
      if (close > end) {
        kind = quote === '"' ? 'string' : 'character';
        end = close;
      } else if (end === at) {
        // It is an error only if it reaches the parser: a macro that is never used may hold any text.
        kind = 'stray';
        const isQuote = quote === '"' || quote === "'";
        end = isQuote
          ? endOfMatch(REST_OF_LINE, text, at)
          : at + String.fromCodePoint(text.codePointAt(at) ?? 0).length;
      }
    }
    this.at = end;
    this.followsSpace = this.startsLine = false;
    return new Token(kind, text.slice(at, end), source, at, followsSpace, startsLine);
  }

  nextInLine(): Token | undefined {
    return this.skipSpace(false) === 'line' ? undefined : this.next();
  }

  restOfLine(): Token[] {
    const tokens: Token[] = [];
    for (let token = this.nextInLine(); token; token = this.nextInLine()) tokens.push(token);
    return tokens;
  }

  skipLine(): void {
    const { text } = this.source;
    do this.at = endOfMatch(PLAIN_TEXT, text, this.at);
    while (this.nextInLine());
  }

  /** Tells what follows. The end of the file counts as the end of a line. */
  private skipSpace(passesLines: boolean): Start {
    const { text } = this.source;
    for (; this.at < text.length; this.followsSpace = true) {
      const { at } = this;
      const code = text.charCodeAt(at);
      const start = code < 128 ? STARTS[code] : 'other';
      if (start === 'name' || start === 'single') return start;
      if (start === 'blank') this.at++;
      else if (start === 'line' && passesLines) {
        this.startsLine = true;
        this.at = endOfMatch(BLANKS, text, at);
      } else if (start === 'slash' && text[at + 1] === '/') this.at = endOfMatch(REST_OF_LINE, text, at);
      else if (start === 'slash' && text[at + 1] === '*') {
        const close = text.indexOf('*/', at + 2);
        if (close < 0) throw new InputError("this comment has no closing '*/'", this.source.siteAt(at));
        this.at = close + 2;
      } else if (start === 'other' && UNUSUAL_SPACE.test(text[at])) this.at++;
      else return start;
    }
    return 'line';
  }

  /** Gives `quote` if no literal starts there. */
  private endOfLiteral(start: number, quote: number): number {
    const { text } = this.source;
    if (quote > start && !LITERAL_PREFIX.test(text.slice(start, quote))) return quote;
    return quote > start && text[quote - 1] === 'R' ? this.endOfRawString(quote) : endOfQuoted(text, quote);
  }

  private endOfRawString(open: number): number {
    const { text } = this.source;
    RAW_OPENING.lastIndex = open;
    const opening = RAW_OPENING.exec(text);
    if (!opening) return open;
    const closing = `)${opening[1]}"`;
    const close = text.indexOf(closing, RAW_OPENING.lastIndex);
    if (close < 0)
      throw new InputError(`this raw string has no closing ${closing}`, this.source.siteAt(open));
    return close + closing.length;
  }
}

/** All the tokens of a text. The last one has the kind `end`. */
export function tokenize(file: SourceFile): Token[] {
  const lexer = new Lexer(new SourceText(file));
  const tokens = [lexer.next()];
  while (tokens[tokens.length - 1].kind !== 'end') tokens.push(lexer.next());
  return tokens;
}

function endOfMatch(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

function endOfName(text: string, at: number): number {
  let end = endOfMatch(NAME, text, at);
  while (end < text.length && text.charCodeAt(end) > 127 && isUnusualLetter(text[end]))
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

/** Full-width letters are left out, so that they are reported as look-alikes. */
function isUnusualLetter(character: string): boolean {
  return /(?![\uff00-\uff5e])\p{L}/u.test(character);
}
