import { checkLimit } from '../limits.js';
import type { CompileOptions } from '../options.js';
import type { SourceFile } from '../source.js';
import { didYouMean } from '../spelling.js';
import { holds } from './condition.js';
import { Expander } from './expander.js';
import { tokenize } from './lexer.js';
import { MacroTable, macroName } from './macros.js';
import { Pragmas } from './pragmas.js';
import { defineDynamicMacros, predefinedMacros } from './predefined.js';
import { type Token, fail, refuse, spell } from './token.js';

interface Conditional {
  readonly opening: Token;
  isTaken: boolean;
  hasElse: boolean;
}

interface OpenFile {
  readonly name: string;
  readonly tokens: readonly Token[];
  next: number;
  readonly conditionals: Conditional[];
}

const OPENINGS = ['if', 'ifdef', 'ifndef'];
const ALTERNATIVES = ['elif', 'elifdef', 'elifndef', 'else'];
const IGNORED = ['warning', 'ident', 'sccs'];
const DIRECTIVES = [
  ...OPENINGS,
  ...ALTERNATIVES,
  ...IGNORED,
  'endif',
  'define',
  'undef',
  'include',
  'pragma',
  'error',
  'line',
];
const FEATURE_TESTS = ['__has_include', '__has_attribute', '__has_builtin'];

/** The tokens of a translation unit, with directives obeyed and macros expanded. */
export function preprocess(file: SourceFile, options: CompileOptions): Token[] {
  return new Preprocessor(options).run(file);
}

class Preprocessor {
  private readonly macros: MacroTable;
  private readonly pragmas: Pragmas;
  private readonly files: OpenFile[] = [];
  private readonly lexed = new Map<string, readonly Token[]>();
  private readonly lineShifts = new Map<string, number>();
  private includeCount = 0;

  constructor(private readonly options: CompileOptions) {
    this.macros = new MacroTable(predefinedMacros(options));
    this.pragmas = new Pragmas(this.macros);
    defineDynamicMacros(this.macros, this.lineShifts);
    for (const [name, body] of options.defines ?? [])
      this.macros.defineFromText(`${name} ${body}`, '<command line>');
  }

  run(file: SourceFile): Token[] {
    this.files.push({ name: file.name, tokens: tokenize(file), next: 0, conditionals: [] });
    const expander = new Expander(this.macros, () => this.nextOfText());
    const output: Token[] = [];
    for (;;) {
      const token = expander.next() as Token;
      if (token.text === '_Pragma') this.pragmas.obeyOperator(token, expander, this.file.name);
      else output.push(this.pragmas.withPacking(token));
      if (token.kind === 'end') return output;
    }
  }

  private get file(): OpenFile {
    return this.files[this.files.length - 1];
  }

  private nextOfText(): Token {
    for (;;) {
      const { file } = this;
      const token = file.tokens[file.next];
      if (token.kind === 'end') {
        const open = file.conditionals.at(-1)?.opening;
        if (open) fail(open, `this #${open.text} has no #endif`);
        if (this.files.length === 1) return token;
        this.files.pop();
        continue;
      }
      file.next++;
      if (!token.startsLine || token.text !== '#') return token;
      if (!file.tokens[file.next].startsLine) this.obey(file.tokens[file.next++], this.restOfLine());
    }
  }

  private restOfLine(): Token[] {
    const { file } = this;
    const start = file.next;
    while (!file.tokens[file.next].startsLine) file.next++;
    return file.tokens.slice(start, file.next);
  }

  private obey(directive: Token, line: Token[]): void {
    const name = directive.text;
    if (name === 'define') this.macros.define(line, directive);
    else if (name === 'undef') this.macros.set(macroName(line, directive), undefined);
    else if (name === 'include') this.include(directive, line);
    else if (name === 'pragma') this.pragmas.obey(line, this.file.name);
    else if (name === 'error') fail(directive, `#error ${spell(line)}`);
    else if (name === 'line') this.renumber(directive, Expander.over(line, this.macros).next());
    else if (name === 'include_next') refuse(directive, '#include_next');
    else if (OPENINGS.includes(name) || ALTERNATIVES.includes(name) || name === 'endif')
      this.branch(directive, line);
    else if (!IGNORED.includes(name) && directive.kind !== 'number')
      fail(directive, `unknown directive '#${name}'${didYouMean(name, DIRECTIVES)}`);
  }

  /** `#line` changes `__LINE__` only: reports keep to the lines that the user can open. */
  private renumber(directive: Token, line: Token | undefined): void {
    if (!line || !/^\d{1,10}$/.test(line.text)) fail(directive, 'expected a line number after #line');
    this.lineShifts.set(directive.site.file, Number(line.text) - directive.site.line - 1);
  }

  private branch(directive: Token, line: Token[]): void {
    const { conditionals } = this.file;
    if (OPENINGS.includes(directive.text))
      conditionals.push({ opening: directive, isTaken: false, hasElse: false });
    const conditional = conditionals.at(-1) ?? fail(directive, `#${directive.text} has no #if before it`);
    if (directive.text === 'endif') {
      conditionals.pop();
      return;
    }
    if (conditional.hasElse) fail(directive, `#${directive.text} cannot follow #else`);
    conditional.hasElse = directive.text === 'else';
    if (!conditional.isTaken && this.test(directive, line)) conditional.isTaken = true;
    else this.skipGroup();
  }

  /** Moves to the directive that ends the current group of lines. */
  private skipGroup(): void {
    const { file } = this;
    for (let depth = 0; file.tokens[file.next].kind !== 'end'; file.next++) {
      const token = file.tokens[file.next];
      if (!token.startsLine || token.text !== '#' || file.tokens[file.next + 1].startsLine) continue;
      const name = file.tokens[file.next + 1].text;
      if (OPENINGS.includes(name)) depth++;
      else if (name === 'endif' ? depth-- === 0 : depth === 0 && ALTERNATIVES.includes(name)) return;
    }
  }

  private test(directive: Token, line: Token[]): boolean {
    if (directive.text === 'else') return true;
    if (directive.text.endsWith('def'))
      return this.isDefined(macroName(line, directive)) !== directive.text.endsWith('ndef');
    const expander = Expander.over(line, this.macros);
    const tokens: Token[] = [];
    for (let token = expander.next(); token; token = expander.next())
      tokens.push(
        token.kind === 'name' ? token.replacedBy('number', this.ask(token, expander) ? '1' : '0') : token,
      );
    return holds(tokens, directive);
  }

  private isDefined(name: string): boolean {
    return this.macros.get(name) !== undefined || FEATURE_TESTS.includes(name);
  }

  /** The truth of a name that is left in a condition after expansion. */
  private ask(name: Token, expander: Expander): boolean {
    if (name.text !== 'defined' && !FEATURE_TESTS.includes(name.text))
      return name.text === 'true' && this.options.dialect !== 'c';
    const first = expander.nextUnexpanded() ?? fail(name, `expected a name after '${name.text}'`);
    const operand = first.text === '(' ? [] : [first];
    while (first.text === '(') {
      const token = expander.nextUnexpanded() ?? fail(first, "this '(' has no closing ')'");
      if (token.text === ')') break;
      operand.push(token);
    }
    if (name.text === 'defined') return this.isDefined(macroName(operand, name));
    return name.text === '__has_include' && this.findHeader(name, operand).file !== undefined;
  }

  private findHeader(directive: Token, line: Token[]): { name: string; file?: SourceFile } {
    const tokens = line[0]?.kind === 'name' ? Expander.over(line, this.macros).rest() : line;
    const match = /^(?:"([^"]+)"|<([^>]+)>)/.exec(spell(tokens));
    if (!match) fail(line[0] ?? directive, `expected "FILE" or <FILE> after ${directive.text}`);
    const name = match[1] ?? match[2];
    return { name, file: this.options.include?.(name, this.file.name, match[1] === undefined) };
  }

  private include(directive: Token, line: Token[]): void {
    const { name, file } = this.findHeader(directive, line);
    if (!file) fail(line[0], `cannot find the header '${name}'`);
    if (this.pragmas.includedOnce.has(file.name)) return;
    checkLimit('nested includes', this.files.length, directive);
    checkLimit('included files', ++this.includeCount, directive);
    const tokens = this.lexed.get(file.name) ?? tokenize(file);
    this.lexed.set(file.name, tokens);
    this.macros.spend(tokens.length, directive);
    this.files.push({ name: file.name, tokens, next: 0, conditionals: [] });
  }
}
