import type { Placement, Region, Scope } from '../../core/model/vocabulary.js';
import { accessesOf } from './generated-test.js';
import type { Access, Expression, GeneratedTest, GeneratedThread, Statement, Use } from './generated-test.js';

/** The test in the `OPENCL` dialect, with one access to a line. */
export function printGeneratedTest(test: GeneratedTest, name = 'generated'): string {
  const accesses = test.threads.flatMap(({ body }) => accessesOf(body));
  const locations = locationsOf(accesses);
  const isArray = (location: string): boolean =>
    accesses.some((access) => access.location === location && access.index && !access.index.isFalse);
  const threads = test.threads.map((thread, number) => new ThreadPrinter(test, thread, number));
  const initial = locations.map((it) => (isArray(it) ? `int ${it}[2] = {0, 0}; ` : `[${it}] = 0; `));
  const observed = [
    ...threads.flatMap((thread) => thread.observed),
    ...locations.flatMap((it) => (isArray(it) ? [`${it}[0]`, `${it}[1]`] : [it])),
  ];
  return [
    `OPENCL ${name}`,
    `{ ${initial.join('')}}`,
    ...threads.flatMap((thread) => thread.lines),
    `locations [${observed.join('; ')}]\n`,
  ].join('\n');
}

const locationsOf = (accesses: readonly Access[]): string[] =>
  [...new Set(accesses.map(({ location }) => location))].sort();
const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const scopeArgument = (scope?: Scope): string => (scope ? `, memory_scope_${scope}` : '');
const flags = (regions: readonly Region[]): string =>
  regions.map((region) => `CLK_${region.toUpperCase()}_MEM_FENCE`).join(' | ') || '0';
const place = ({ device, group }: Placement): string =>
  device === 'host' ? 'host' : `wg ${group}, dev ${device}`;

class ThreadPrinter {
  readonly lines: readonly string[];
  readonly observed: readonly string[];
  private readonly registers: string[] = [];
  /** The registers that a `Use` can name, the latest first. */
  private readonly results: string[] = [];
  private barriers = 0;

  constructor(
    private readonly test: GeneratedTest,
    private readonly thread: GeneratedThread,
    number: number,
  ) {
    const parameters = locationsOf(accessesOf(thread.body)).map(
      (location) => `${test.local.includes(location) ? 'local' : 'global'} atomic_int* ${location}`,
    );
    const body = this.block(thread.body);
    const declarations = this.registers.map((register) => `${register} = -1`).join(', ');
    this.lines = [
      `P${number}@${place(thread.placement)} (${parameters.join(', ')}) {`,
      ...indent(declarations ? [`int ${declarations};`, ...body] : body),
      '}',
    ];
    this.observed = this.registers.map((register) => `${number}:${register}`);
  }

  private block(statements: readonly Statement[]): string[] {
    return statements.flatMap((statement) => this.statement(statement));
  }

  private statement(statement: Statement): string[] {
    switch (statement.kind) {
      case 'load':
        return [
          this.assign(statement.order === 'plain' ? this.element(statement) : this.call('load', statement)),
        ];
      case 'store': {
        const value = this.expression(statement.value);
        const isPlain = statement.order === 'plain';
        return [
          `${isPlain ? `${this.element(statement)} = ${value}` : this.call('store', statement, [value])};`,
        ];
      }
      case 'update':
        return [this.assign(this.call(statement.operation, statement, [this.expression(statement.value)]))];
      case 'compare-exchange': {
        const expected = this.newRegister();
        const name = `compare_exchange_${statement.weak ? 'weak' : 'strong'}`;
        const operands = [`&${expected}`, this.expression(statement.value)];
        const call = this.call(name, statement, operands, [statement.order, statement.failureOrder]);
        return [`${expected} = ${this.expression(statement.expected)};`, this.assign(call)];
      }
      case 'fence': {
        const scope =
          statement.scope ?? (this.thread.placement.device === 'host' ? 'all_svm_devices' : 'device');
        const order = `memory_order_${statement.order}`;
        return [`atomic_work_item_fence(${flags(statement.regions)}, ${order}${scopeArgument(scope)});`];
      }
      case 'barrier': {
        const { regions, scope } = this.test.barriers[this.barriers++];
        return [`${scope ? 'work_group_barrier' : 'barrier'}(${flags(regions)}${scopeArgument(scope)});`];
      }
      case 'if': {
        const tested = this.use(statement.use);
        const [ifTrue, ifFalse] = [this.block(statement.ifTrue), this.block(statement.ifFalse)];
        if (!tested) return [...ifTrue, ...ifFalse];
        const otherwise = ifFalse.length > 0 ? ['} else {', ...indent(ifFalse)] : [];
        return [`if (${tested} == ${statement.equals}) {`, ...indent(ifTrue), ...otherwise, '}'];
      }
    }
  }

  private call(name: string, access: Access, operands: string[] = [], orders = [access.order]): string {
    const index = this.index(access);
    const address = index ? `${access.location} + ${index}` : access.location;
    const args = [address, ...operands, ...orders.map((order) => `memory_order_${order}`)];
    return `atomic_${name}_explicit(${args.join(', ')}${scopeArgument(access.scope)})`;
  }

  private element(access: Access): string {
    const index = this.index(access);
    return index ? `*(${access.location} + ${index})` : `*${access.location}`;
  }

  private index({ index }: Access): string | undefined {
    const used = this.use(index);
    return used && !index?.isFalse ? `(${used} & 1)` : used;
  }

  private expression({ constant, use }: Expression): string {
    const used = this.use(use);
    if (!used) return `${constant}`;
    return constant === 0 ? used : `${used} + ${constant}`;
  }

  private use(use?: Use): string | undefined {
    const register = use && this.results.at(use.back);
    return register && use?.isFalse ? `(${register} & 0)` : register;
  }

  private newRegister(): string {
    const register = `r${this.registers.length}`;
    this.registers.push(register);
    return register;
  }

  private assign(value: string): string {
    const register = this.newRegister();
    this.results.unshift(register);
    return `${register} = ${value};`;
  }
}
