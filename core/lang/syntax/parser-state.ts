import { IS_NOT_C, explainMissingName } from '../missing-names.js';
import type { CompileOptions } from '../options.js';
import { type Token, fail } from '../preprocess/token.js';
import { InputError } from '../source.js';
import { didYouMean } from '../spelling.js';
import { predefinedTypes } from '../types/predefined.js';
import type {
  BodyFacts,
  Declarator,
  Expression,
  FunctionDerivation,
  InitializerList,
  Keyword,
  Specifier,
  TypeName,
} from './ast.js';
import { PRECEDENCE, isCompareExchange } from './operators.js';

type Suffix =
  | { kind: 'call'; args: Expression[] }
  | { kind: 'index'; index: Expression }
  | { kind: 'member'; name: Token; isArrow: boolean }
  | { kind: 'step'; operator: Token };

const NONE: readonly never[] = [];
const TYPE_STARTS = 'TQSZUNOAL';
const COMMON_TYPE_WORDS =
  'void char short int long float double unsigned struct const static typedef return'.split(' ');
const ATTRIBUTES_WITH_VALUES = [
  'aligned',
  'reqd_work_group_size',
  'ext_vector_type',
  'constructor',
  'destructor',
];

export const noFacts = (): BodyFacts => ({
  addressUses: new Map(),
  declarationCounts: new Map(),
  indexedNames: new Set(),
  addressedLabels: new Map(),
});

/** What the grammar's actions call. It knows which names are types, which C needs in order to parse. */
export class ParserState {
  /** Of the external declaration that is being read. */
  private knownFacts: BodyFacts | undefined = undefined;
  /** The index of a token that the parser has lately looked at. */
  reached = 0;
  labelCount = 0;
  /** The `case` and `default` labels so far in the switches that are open. */
  caseCount = 0;
  private readonly labelsBeforeScopes: number[] = [];
  /** For each scope, whether each name that it declares is a type. */
  private readonly scopes = [new Map<string, boolean>()];
  /** For each open declaration, whether it is a typedef. */
  private readonly openDeclarations: boolean[] = [];
  private readonly predefined: ReadonlyMap<string, unknown>;

  constructor(
    readonly tokens: readonly Token[],
    private readonly codes: string,
    private readonly options: CompileOptions,
    private readonly spellings: () => string[],
  ) {
    this.predefined = predefinedTypes(options);
  }

  private get facts(): BodyFacts {
    return (this.knownFacts ??= noFacts());
  }

  startsType(index: number): boolean {
    const code = this.codes[(this.reached = index)];
    if (code !== 'i') return TYPE_STARTS.includes(code);
    const name = this.tokens[index].text;
    for (let depth = this.scopes.length - 1; depth >= 0; depth--) {
      const isType = this.scopes[depth].get(name);
      if (isType !== undefined) return isType;
    }
    return this.predefined.has(name);
  }

  enterScope(): void {
    this.scopes.push(new Map());
    this.labelsBeforeScopes.push(this.labelCount + this.caseCount);
  }

  /** Tells whether a jump may land in the scope. */
  leaveScope(): boolean {
    this.scopes.pop();
    return this.labelsBeforeScopes.pop() !== this.labelCount + this.caseCount;
  }

  beginExternal(): void {
    this.knownFacts = undefined;
  }

  beginDeclaration(specifiers: Specifier[]): Specifier[] {
    this.openDeclarations.push(specifiers.some(({ at }) => at.text === 'typedef'));
    return specifiers;
  }

  endDeclaration(): void {
    this.openDeclarations.pop();
  }

  declare(declarator: Declarator, index: number): Declarator {
    this.declareName(
      declarator.name ?? this.expected('a name', index),
      this.openDeclarations.at(-1) === true,
    );
    return declarator;
  }

  declareName(name: Token, isType: boolean): void {
    this.scopes[this.scopes.length - 1].set(name.text, isType);
    if (this.scopes.length > 1) count(this.facts.declarationCounts, name.text, 1);
  }

  declareParameter(name: Token | null): void {
    if (name) this.scopes[this.scopes.length - 1].set(name.text, false);
  }

  /** Whether a body, or the old style's parameter declarations, follow. If so, opens the function's scope. */
  opensDefinition({ derivations }: Declarator, index: number): boolean {
    const signature = derivations.at(-1);
    if (signature?.kind !== 'function') return false;
    const isOldStyle = signature.parameters[0]?.specifiers.length === 0 && this.startsType(index);
    return (isOldStyle || this.codes[index] === '{') && this.enterFunction(signature);
  }

  enterFunction(signature: FunctionDerivation | null): true {
    this.enterScope();
    signature?.parameters.forEach(({ declarator: { name } }) => name && this.declareName(name, false));
    return true;
  }

  endFunction(): BodyFacts {
    this.leaveScope();
    return this.facts;
  }

  keyword(index: number): Keyword {
    const at = this.tokens[index];
    return { kind: 'keyword', at, word: at.text[0] === '_' ? at.text.replace(/^__|__$/g, '') : at.text };
  }

  /** `name` or `*name`. */
  simpleDeclarator(index: number, isPointer: boolean): Declarator {
    const name = this.tokens[isPointer ? index + 1 : index];
    const derivations = isPointer
      ? [{ kind: 'pointer', at: this.tokens[index], modifiers: NONE } as const]
      : NONE;
    return { at: name, name, derivations, attributes: NONE };
  }

  hasMeaningfulArguments(attribute: string): boolean {
    return ATTRIBUTES_WITH_VALUES.includes(attribute);
  }

  unnamed(declarator: Declarator): Declarator {
    if (declarator.name) fail(declarator.name, `expected ')' before '${declarator.name.text}'`);
    return declarator;
  }

  unary(at: Token, operand: Expression): Expression {
    if (at.text === '&') {
      let root = operand;
      while (root.kind === 'member' && !root.isArrow) root = root.object;
      if (root.kind === 'name') count(this.facts.addressUses, root.at.text, 1);
    }
    return { kind: 'unary', at, operand };
  }

  labelAddress(at: Token, label: Token): Expression {
    const labels = this.facts.addressedLabels;
    if (!labels.has(label.text)) labels.set(label.text, { label, address: labels.size + 1 });
    return { kind: 'label-address', at, label };
  }

  compoundLiteral(type: TypeName, rest: { initializer: InitializerList; suffixes: Suffix[] }): Expression {
    const { initializer, suffixes } = rest;
    return this.withSuffixes({ kind: 'compound-literal', at: type.at, type, initializer }, suffixes);
  }

  withSuffixes(first: Expression, suffixes: readonly Suffix[]): Expression {
    const { at } = first;
    let object = first;
    for (let i = 0; i < suffixes.length; i++) {
      const suffix = suffixes[i];
      if (suffix.kind === 'call') object = this.call(object, suffix.args);
      else if (suffix.kind === 'step')
        object = { kind: 'step', at, operator: suffix.operator, operand: object, isPostfix: true };
      else if (suffix.kind === 'member')
        object = { kind: 'member', at, object, name: suffix.name, isArrow: suffix.isArrow };
      else {
        if (object.kind === 'name' && suffix.index.kind !== 'number') this.facts.indexedNames.add(at.text);
        object = { kind: 'index', at, object, index: suffix.index };
      }
    }
    return object;
  }

  private call(callee: Expression, args: readonly Expression[]): Expression {
    const expected = args.length > 1 && addressedName(args[1]);
    if (expected && callee.kind === 'name' && isCompareExchange(callee.at.text))
      count(this.facts.addressUses, expected.at.text, -1);
    return { kind: 'call', at: callee.at, callee, args };
  }

  byPrecedence(first: Expression, rest: readonly (readonly [Token, Expression])[]): Expression {
    let next = 0;
    const level = (): number => (next < rest.length ? (PRECEDENCE.get(rest[next][0].text) as number) : -1);
    const climb = (start: Expression, least: number): Expression => {
      let left = start;
      for (let own = level(); own >= least; own = level()) {
        const [at, right] = rest[next++];
        left = { kind: 'binary', at, left, right: climb(right, own + 1) };
      }
      return left;
    };
    return climb(first, 0);
  }

  expected(what: string, index: number): never {
    const found = this.tokens[index];
    const previous = this.tokens[index - 1];

    const colon = [index - 1, index].find((at) => this.codes.startsWith('::', at) && at >= 0);
    if (colon !== undefined) fail(this.tokens[colon], `'::' ${IS_NOT_C}`);
    if (
      found.text === '{' &&
      previous?.text === ')' &&
      this.scopes.length > 1 &&
      this.openDeclarations.length > 1
    )
      fail(found, "a function inside another is not supported; is a '}' missing above?");
    if (previous && what === "';'") {
      const { site } = previous;
      const after = previous.use ? site : { ...site, column: site.column + previous.text.length };
      throw new InputError(`expected ';' after ${quoted(previous)}`, after);
    }
    return fail(found, `expected ${what} ${found.kind === 'end' ? 'at the end' : `before ${quoted(found)}`}`);
  }

  unclosed(index: number): never {
    return fail(this.tokens[index], "this '{' has no closing '}'");
  }

  unknownType(index: number): never {
    const at = this.tokens[index];
    const declared = this.scopes.flatMap((scope) =>
      [...scope].filter(([, isType]) => isType).map(([name]) => name),
    );
    const hint =
      explainMissingName(at, this.options) ??
      didYouMean(at.text, [
        ...COMMON_TYPE_WORDS,
        ...declared,
        ...this.predefined.keys(),
        ...this.spellings(),
      ]);
    return fail(at, `unknown type name '${at.text}'${hint}`);
  }
}

/** The `x` of `&x`. */
export function addressedName(node: Expression | undefined): Expression | undefined {
  return node?.kind === 'unary' && node.at.text === '&' && node.operand.kind === 'name'
    ? node.operand
    : undefined;
}

function count(counts: Map<string, number>, name: string, change: number): void {
  counts.set(name, (counts.get(name) ?? 0) + change);
}

function quoted({ text }: Token): string {
  return `'${text.length > 40 ? `${text.slice(0, 37)}...` : text}'`;
}
