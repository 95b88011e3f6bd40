/**
 * Writes a parser for a Peggy grammar that does less than Peggy's own: it tries only what the next symbol allows,
 * builds only the values that an action uses, and is set up once for all texts. It runs the same actions in the
 * same order, but cannot say what it expected.
 *
 * The grammar's initialiser runs once, so whatever belongs to one text must be in `options`.
 */
import type { ast } from 'peggy';
import { Alphabet } from './alphabet.js';
import { type Expression, Foresight, boundsOf } from './foresight.js';

/** A rule of at most this many nodes is written out where it is used. */
const SMALL_RULE = 6;

/** Where an expression's code stands. It moves `at` on, or else runs `fail` and leaves `at` anywhere. */
interface Setting {
  /** The variable for its value, if that is wanted. */
  readonly into: string | undefined;
  readonly fail: string;
  /** By label, the variables that its actions can see. */
  readonly labels: ReadonlyMap<string, string>;
  /** The symbols that may be next, where that is known. */
  readonly next?: readonly number[];
}

export function writeQuickParser(grammar: ast.Grammar, startRules: readonly string[]): string {
  return new ParserWriter(grammar).write(startRules);
}

/** Saves a call in nearly every action. */
function withOffsets(code: string): string {
  return code.replace(/(?<![.\w$])offset\(\)/g, '$$start');
}

function nodesIn(node: Expression): Expression[] {
  const children: Expression[] =
    node.type === 'choice'
      ? node.alternatives
      : node.type === 'sequence'
        ? node.elements
        : 'expression' in node
          ? [node.expression, ...(node.type === 'repeated' && node.delimiter ? [node.delimiter] : [])]
          : [];
  return [node, ...children.flatMap(nodesIn)];
}

class ParserWriter {
  private readonly rules: ReadonlyMap<string, Expression>;
  private readonly alphabet: Alphabet;
  private readonly foresight: Foresight;
  /** By name. A rule has one function that leaves its value in `$value`, and one that makes none. */
  private readonly functions = new Map<string, { rule: Expression; hasValue: boolean }>();
  /** By their code, the names of the tables and the actions. */
  private readonly constants = new Map<string, string>();
  private variables: string[] = [];
  private blockCount = 0;

  constructor(private readonly grammar: ast.Grammar) {
    this.rules = new Map(grammar.rules.map(({ name, expression }) => [name, expression]));
    this.alphabet = new Alphabet(
      [...this.rules.values()].flatMap(nodesIn).filter((node) => node.type === 'class'),
    );
    this.foresight = new Foresight(this.rules, this.alphabet);
  }

  write(startRules: readonly string[]): string {
    const starts = startRules.map((name) => `${name}: ${this.functionFor(name, true)}`);
    const functions: string[] = [];
    for (const [name, { rule, hasValue }] of this.functions) {
      this.variables = [];
      const into = hasValue ? this.variable() : undefined;
      const body = this.emit(rule, { into, fail: 'return;', labels: new Map() });
      const declarations = this.variables.length > 0 ? `var ${this.variables.join()};` : '';
      functions.push(
        `function ${name}(at) {${declarations}${body}${into ? `$value=${into};` : ''}return at;}`,
      );
    }
    return `
var options, input, $symbols, $value, $start, $end;
var range = () => ({ start: $start, end: $end });
${[this.grammar.initializer ?? []]
  .flat()
  .map(({ code }) => withOffsets(code))
  .join('\n')}
${[...this.constants].map(([code, name]) => `var ${name} = ${code};`).join('\n')}
${functions.join('\n')}
var $starts = { ${starts.join()} }, $spans = [${this.alphabet.spans.join()}];
function $skip(table, symbols, at) {
  while (table[symbols[at]] === '1') at++;
  return at;
}
function $encode(text) {
  const symbols = new Uint8Array(text.length + 1);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    symbols[at] = code < 128 ? code : $wideSymbol(code);
  }
  symbols[text.length] = ${this.alphabet.end};
  return symbols;
}
function $wideSymbol(code) {
  return 128 + $spans.findLastIndex((first) => first <= code);
}
export function parse(text, startRule, given) {
  // An action may parse another text.
  const outer = { options, input, $symbols, $start, $end };
  options = given;
  input = text;
  $symbols = $encode(text);
  try {
    return $starts[startRule](0) === text.length ? $value : undefined;
  } finally {
    ({ options, input, $symbols, $start, $end } = outer);
    $value = undefined;
  }
}
`;
  }

  private variable(): string {
    return this.variables[this.variables.push(`v${this.variables.length}`) - 1];
  }

  private constant(code: string): string {
    if (!this.constants.has(code)) this.constants.set(code, `$${this.constants.size}`);
    return this.constants.get(code) as string;
  }

  private functionFor(rule: string, hasValue: boolean): string {
    const name = `${hasValue ? 'read' : 'pass'}${rule}`;
    if (!this.functions.has(name))
      this.functions.set(name, { rule: this.rules.get(rule) as Expression, hasValue });
    return name;
  }

  private table(symbols: readonly number[]): string {
    return this.constant(
      `'${this.alphabet.symbols.map((symbol) => Number(symbols.includes(symbol))).join('')}'`,
    );
  }

  /** A condition: whether the symbol there is one of these. `known` are those that it may be. */
  private isAmong(symbols: readonly number[], known = this.alphabet.symbols, place = 'at'): string {
    const wanted = known.filter((symbol) => symbols.includes(symbol));
    const others = known.filter((symbol) => !symbols.includes(symbol));
    if (wanted.length === 0 || others.length === 0) return String(others.length === 0);
    if (wanted.length === 1) return `$symbols[${place}]===${wanted[0]}`;
    if (others.length === 1) return `$symbols[${place}]!==${others[0]}`;
    return `${this.table(symbols)}[$symbols[${place}]]==='1'`;
  }

  /** Code that runs `then` if the expression matches. Otherwise it goes on, with `at` as it was. */
  private attempt(node: Expression, setting: Omit<Setting, 'fail'>, then: string): string {
    const { next: known = this.alphabet.symbols } = setting;
    const next = this.foresight
      .symbolsWhere(node, 'passes', 'takes', 'unknown')
      .filter((symbol) => known.includes(symbol));
    if (next.length === 0) return '';
    const block = `b${this.blockCount++}`;
    const fail = `break ${block};`;
    const code = this.emit(node, { ...setting, fail, next }) + then;
    const start = code.includes(fail) && this.variable();
    return `if(${this.isAmong(next, known)}){${start ? `${start}=at;${block}:{${code}}at=${start};` : code}}`;
  }

  private emit(node: Expression, setting: Setting): string {
    const { into, fail, labels, next = this.alphabet.symbols } = setting;
    const set = (value: string): string => (into ? `${into}=${value};` : '');
    const passing = this.foresight.symbolsWhere(node, 'passes');
    const taking = this.foresight.symbolsWhere(node, 'takes');
    const isDecided = !this.foresight.symbolsWhere(node, 'unknown').some((symbol) => next.includes(symbol));
    const expect = (condition: string): string => (condition === 'true' ? '' : `if(!(${condition}))${fail}`);
    if (!into && isDecided) {
      const matching = next.filter((symbol) => passing.includes(symbol) || taking.includes(symbol));
      return `${expect(this.isAmong(matching, next))}if(${this.isAmong(taking, matching)})at++;`;
    }
    switch (node.type) {
      case 'any':
      case 'class':
        return `${expect(this.isAmong(taking, next))}${set('input[at]')}at++;`;
      case 'literal': {
        const { length } = node.value;
        const checks = this.alphabet
          .spell(node)
          .map((symbols, i) =>
            expect(i === 0 ? this.isAmong(symbols, next) : this.isAmong(symbols, undefined, `at+${i}`)),
          );
        const value = node.ignoreCase ? `input.slice(at,at+${length})` : JSON.stringify(node.value);
        return `${checks.join('')}${set(value)}at+=${length};`;
      }
      case 'rule_ref':
        return this.emitReference(node, setting);
      case 'named':
      case 'group':
      case 'labeled':
        return this.emit(node.expression, setting);
      case 'text': {
        if (!into) return this.emit(node.expression, setting);
        const start = this.variable();
        return `${start}=at;${this.emit(node.expression, { ...setting, into: undefined })}${set(`input.slice(${start},at)`)}`;
      }
      case 'choice': {
        const block = `b${this.blockCount++}`;
        let left = next;
        const attempts = node.alternatives.map((alternative) => {
          const code = this.attempt(alternative, { into, labels, next: left }, `break ${block};`);
          const taken = this.foresight.symbolsWhere(alternative, 'passes', 'takes');
          left = left.filter((symbol) => !taken.includes(symbol));
          return code;
        });
        return `${block}:{${attempts.join('')}${fail}}`;
      }
      case 'optional': {
        const block = `b${this.blockCount++}`;
        return `${block}:{${this.attempt(node.expression, setting, `break ${block};`)}${set('null')}}`;
      }
      case 'simple_and': {
        const start = this.variable();
        return `${start}=at;${this.emit(node.expression, { ...setting, into: undefined })}at=${start};${set('undefined')}`;
      }
      case 'simple_not':
        return this.attempt(node.expression, { ...setting, into: undefined }, fail) + set('undefined');
      case 'semantic_and':
      case 'semantic_not': {
        const holds = `${node.type === 'semantic_not' ? '!' : ''}${this.call(node.code, labels)}`;
        return `$start=${node.code.includes('range') ? '$end=' : ''}at;${expect(holds)}${set('undefined')}`;
      }
      case 'zero_or_more':
      case 'one_or_more':
      case 'repeated':
        return this.emitRepetition(node, setting);
      case 'sequence':
        return this.emitSequence(node.elements, setting);
      case 'action': {
        const { expression } = node;
        return this.emitSequence(
          expression.type === 'sequence' ? expression.elements : [expression],
          setting,
          node.code,
        );
      }
      case 'library_ref':
        throw new Error('a grammar cannot import another');
    }
  }

  private emitReference(node: ast.RuleReference, setting: Setting): string {
    const { into, fail, next } = setting;
    const rule = this.rules.get(node.name) as Expression;
    const nodes = nodesIn(rule);
    if (nodes.length <= SMALL_RULE && !nodes.some(({ type }) => type === 'rule_ref'))
      return this.emit(rule, { ...setting, labels: new Map() });
    const call = `if((at=${this.functionFor(node.name, into !== undefined)}(at))===undefined)${fail}`;
    if (into) return `${call}${into}=$value;`;
    return `if(${this.isAmong(this.foresight.symbolsWhere(node, 'fails', 'takes', 'unknown'), next)}){${call}}`;
  }

  private emitSequence(elements: readonly Expression[], setting: Setting, action?: string): string {
    const { into, fail } = setting;
    const labels = new Map(setting.labels);
    const hasPicks = elements.some((element) => element.type === 'labeled' && element.pick);
    const start = action === undefined ? undefined : this.variable();
    const values: string[] = [];
    let { next } = setting;
    let code = start ? `${start}=at;` : '';
    for (const element of elements) {
      const { label = null, pick = false } = element.type === 'labeled' ? element : {};
      const isValue = into !== undefined && action === undefined && (pick || !hasPicks);
      const variable = isValue || label !== null ? this.variable() : undefined;
      code += this.emit(element, { into: variable, fail, labels: new Map(labels), next });
      if (!element.type.startsWith('simple_') && !element.type.startsWith('semantic_')) next = undefined;
      if (variable && isValue) values.push(variable);
      if (variable && label !== null) labels.set(label, variable);
    }
    if (action !== undefined) {
      const end = action.includes('range') ? '$end=at;' : '';
      return `${code}$start=${start};${end}${into ? `${into}=` : ''}${this.call(action, labels)};`;
    }
    return into
      ? `${code}${into}=${hasPicks && values.length === 1 ? values[0] : `[${values.join()}]`};`
      : code;
  }

  private call(code: string, labels: ReadonlyMap<string, string>): string {
    const words = new Set(code.match(/[\w$]+/g));
    const used = [...labels].filter(([label]) => words.has(label));
    const action = this.constant(`(${used.map(([label]) => label).join()}) => {${withOffsets(code)}}`);
    return `${action}(${used.map(([, variable]) => variable).join()})`;
  }

  private emitRepetition(node: ast.Suffixed | ast.Repeated, setting: Setting): string {
    const { into, fail, labels, next } = setting;
    const { expression } = node;
    const { least, most } = boundsOf(node);
    const delimiter = node.type === 'repeated' ? node.delimiter : null;
    const count = least > 0 || most < Infinity ? this.variable() : undefined;
    const isSymbol = this.foresight.symbolsWhere(expression, 'passes', 'unknown').length === 0;
    if (isSymbol && !into && !delimiter && least <= 1 && most === Infinity) {
      const first = least === 1 ? this.emit(expression, setting) : '';
      const symbols = this.foresight.symbolsWhere(expression, 'takes');
      return `${first}if(${this.isAmong(symbols)})at=$skip(${this.table(symbols)},$symbols,at+1);`;
    }
    const item = into && this.variable();
    const keep = `${into ? `${into}.push(${item});` : ''}${count ? `${count}++;` : ''}`;
    const loop = `b${this.blockCount++}`;
    const further: Expression = delimiter
      ? ({
          ...node,
          type: 'sequence',
          elements: [delimiter, { ...node, type: 'labeled', label: null, pick: true, expression }],
        } as ast.Sequence)
      : expression;
    const rest = `${loop}:while(${most < Infinity ? `${count}<${most}` : 'true'}){${this.attempt(further, { into: item, labels }, `${keep}continue ${loop};`)}break;}`;
    const done = `b${this.blockCount++}`;
    const all = delimiter
      ? `${done}:{${this.attempt(expression, { into: item, labels, next }, `${keep}${rest}break ${done};`)}}`
      : rest;
    return `${into ? `${into}=[];` : ''}${count ? `${count}=0;` : ''}${all}${least > 0 ? `if(${count}<${least})${fail}` : ''}`;
  }
}
