import { checkLimit } from '../limits.js';
import { tokenize } from './lexer.js';
import { type Token, fail } from './token.js';

export interface Macro {
  /** Absent for an object-like macro. A variadic macro's last parameter takes the rest. */
  readonly parameters?: readonly string[];
  readonly isVariadic?: boolean;
  readonly body: readonly Token[] | ((use: Token) => Token);
  isExpanding?: boolean;
}

/** The macros of one translation unit. A predefined one is read when it is first named. */
export class MacroTable {
  private readonly macros = new Map<string, Macro | null>();
  private tokensMade = 0;

  constructor(private readonly predefined: ReadonlyMap<string, string>) {}

  get(name: string): Macro | undefined {
    const macro = this.macros.get(name);
    if (macro !== undefined) return macro ?? undefined;
    const definition = this.predefined.get(name);
    if (definition === undefined) return undefined;
    this.defineFromText(name + definition, '<built-in>');
    return this.get(name);
  }

  set(name: string, macro: Macro | undefined): void {
    this.macros.set(name, macro ?? null);
  }

  defineFromText(text: string, fileName: string): void {
    const tokens = tokenize({ name: fileName, text });
    this.define(tokens.slice(0, -1), tokens[0]);
  }

  /** `line` is what follows `#define`. */
  define(line: readonly Token[], directive: Token): void {
    const name = macroName(line, directive);
    if (line[1]?.text !== '(' || line[1].followsSpace) {
      this.set(name, { body: checkedBody(line.slice(1)) });
      return;
    }
    const close = line.findIndex((token) => token.text === ')');
    if (close < 0) fail(line[1], `expected ')' after the parameters of the macro '${name}'`);
    const list = line.slice(2, close);
    const isVariadic = list.at(-1)?.text === '...';
    if (isVariadic) {
      const dots = list.pop() as Token;
      if (list.at(-1)?.kind !== 'name') list.push(dots.replacedBy('name', '__VA_ARGS__'));
    }
    const wrong = list.find((token, i) => (i % 2 ? token.text !== ',' : token.kind !== 'name'));
    if (wrong || list.at(-1)?.text === ',')
      fail(wrong ?? line[close], `the parameters of the macro '${name}' must be names with commas between`);
    const parameters = list.filter((token) => token.kind === 'name').map((token) => token.text);
    this.set(name, { parameters, isVariadic, body: checkedBody(line.slice(close + 1)) });
  }

  /** Counts work against the limit that stops runaway expansion. */
  spend(tokens: number, at: Token): void {
    checkLimit('tokens from includes and macro expansion', (this.tokensMade += tokens), at);
  }
}

export function macroName(line: readonly Token[], directive: Token): string {
  if (line[0]?.kind !== 'name') fail(line[0] ?? directive, 'expected the name of a macro');
  return line[0].text;
}

function checkedBody(body: Token[]): Token[] {
  for (const edge of [body[0], body.at(-1)])
    if (edge?.text === '##') fail(edge, "'##' cannot stand at either end of a macro");
  return body;
}
