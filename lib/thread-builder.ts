import { SCOPES, type Order, type Region, type Scope } from '../core/model/vocabulary.js';
import { demand, listOf, NAME, oneOf, validate, type Rule } from './validate.js';

export type MemoryOrder = Exclude<Order, 'plain'>;
export type UpdateOperation = 'exchange' | 'add' | 'sub' | 'and' | 'or' | 'xor' | 'min' | 'max';

/** An integer, or a C expression over the thread's registers. */
export type Expression = number | string;

export interface AtomicOptions {
  /** Default `seq_cst`. */
  readonly order?: MemoryOrder;
  /** Default `device` in a kernel, and `all_svm_devices` on the host. */
  readonly scope?: Scope;
}

export interface CompareExchangeOptions extends AtomicOptions {
  /** Default: `order` without its release. */
  readonly failureOrder?: MemoryOrder;
  readonly weak?: boolean;
}

export interface FenceOptions extends AtomicOptions {
  /** Default: both. */
  readonly regions?: readonly Region[];
}

/** Each call adds one statement. Locations and registers hold an `int`, and a register starts at -1. */
export interface ThreadBuilder {
  /** A plain read. */
  read(register: string, location: string): this;
  /** A plain write. */
  write(location: string, value: Expression): this;
  load(register: string, location: string, options?: AtomicOptions): this;
  store(location: string, value: Expression, options?: AtomicOptions): this;
  /** The register gets the old value. */
  update(
    register: string,
    operation: UpdateOperation,
    location: string,
    value: Expression,
    options?: AtomicOptions,
  ): this;
  /** The register gets the value that was read. */
  compareExchange(
    register: string,
    location: string,
    expected: Expression,
    value: Expression,
    options?: CompareExchangeOptions,
  ): this;
  fence(options?: FenceOptions): this;
  /** Its scope is `work_group` by default. */
  barrier(options?: Omit<FenceOptions, 'order'>): this;
  if(condition: Expression, ifTrue: Body, ifFalse?: Body): this;
  while(condition: Expression, body: Body): this;
}

export type Body = (thread: ThreadBuilder) => unknown;

const EXPRESSION: Rule = [
  'an integer or a C expression',
  (it) => Number.isSafeInteger(it) || typeof it === 'string',
];
const ORDER = oneOf(['relaxed', 'acquire', 'release', 'acq_rel', 'seq_cst']);
const ATOMIC = { order: ORDER, scope: oneOf(SCOPES) };
const BARRIER = { scope: ATOMIC.scope, regions: listOf(oneOf(['global', 'local'])) };

const flags = (regions: readonly Region[] = ['global', 'local']): string =>
  regions.map((region) => `CLK_${region.toUpperCase()}_MEM_FENCE`).join(' | ') || '0';

function expression(value: Expression): string {
  demand('a value', value, EXPRESSION);
  return String(value);
}

/** Runs a body, and gives its lines of C and the locations that it uses. */
export function buildThread(
  body: Body,
  isHost: boolean,
): { lines: string[]; registers: string[]; locations: string[] } {
  const thread = new Statements(isHost);
  thread.block(body);
  return { lines: thread.lines, registers: [...thread.registers], locations: [...thread.locations] };
}

class Statements implements ThreadBuilder {
  readonly lines: string[] = [];
  readonly registers = new Set<string>();
  readonly locations = new Set<string>();
  private depth = 0;

  constructor(private readonly isHost: boolean) {}

  read(register: string, location: string): this {
    return this.add(`${this.register(register)} = *${this.location(location)};`);
  }

  write(location: string, value: Expression): this {
    return this.add(`*${this.location(location)} = ${expression(value)};`);
  }

  load(register: string, location: string, options: AtomicOptions = {}): this {
    return this.add(`${this.register(register)} = ${this.call('load', location, [], options)};`);
  }

  store(location: string, value: Expression, options: AtomicOptions = {}): this {
    return this.add(`${this.call('store', location, [value], options)};`);
  }

  update(
    register: string,
    operation: UpdateOperation,
    location: string,
    value: Expression,
    options: AtomicOptions = {},
  ): this {
    demand('the operation', operation, oneOf(['exchange', 'add', 'sub', 'and', 'or', 'xor', 'min', 'max']));
    const name = operation === 'exchange' ? operation : `fetch_${operation}`;
    return this.add(`${this.register(register)} = ${this.call(name, location, [value], options)};`);
  }

  compareExchange(
    register: string,
    location: string,
    expected: Expression,
    value: Expression,
    options: CompareExchangeOptions = {},
  ): this {
    validate(options, { ...ATOMIC, failureOrder: ORDER, weak: oneOf([true, false]) });
    const { order = 'seq_cst', scope, weak } = options;
    const { failureOrder = order === 'release' ? 'relaxed' : order === 'acq_rel' ? 'acquire' : order } =
      options;
    // Both operands may use the register's old value, so it changes last.
    const operands = ['&expected_', value, `memory_order_${order}`];
    const call = this.call(`compare_exchange_${weak ? 'weak' : 'strong'}`, location, operands, {
      order: failureOrder,
      scope,
    });
    return this.add(
      `{ int expected_ = ${expression(expected)}; ${call}; ${this.register(register)} = expected_; }`,
    );
  }

  fence(options: FenceOptions = {}): this {
    validate(options, { ...BARRIER, order: ORDER });
    const { regions, order = 'seq_cst', scope = this.isHost ? 'all_svm_devices' : 'device' } = options;
    return this.add(
      `atomic_work_item_fence(${flags(regions)}, memory_order_${order}, memory_scope_${scope});`,
    );
  }

  barrier(options: Omit<FenceOptions, 'order'> = {}): this {
    validate(options, BARRIER);
    return this.add(
      `work_group_barrier(${flags(options.regions)}, memory_scope_${options.scope ?? 'work_group'});`,
    );
  }

  if(condition: Expression, ifTrue: Body, ifFalse?: Body): this {
    this.add(`if (${expression(condition)}) {`).block(ifTrue);
    if (ifFalse) this.add('} else {').block(ifFalse);
    return this.add('}');
  }

  while(condition: Expression, body: Body): this {
    this.add(`while (${expression(condition)}) {`).block(body);
    return this.add('}');
  }

  block(body: Body): void {
    demand('a body', body, ['a function', (it) => typeof it === 'function']);
    this.depth++;
    body(this);
    this.depth--;
  }

  private add(line: string): this {
    this.lines.push('  '.repeat(this.depth) + line);
    return this;
  }

  private call(
    name: string,
    location: string,
    operands: readonly Expression[],
    options: AtomicOptions,
  ): string {
    validate(options, ATOMIC);
    const { order = 'seq_cst', scope } = options;
    const args = [this.location(location), ...operands.map(expression), `memory_order_${order}`];
    return `atomic_${name}_explicit(${args.join(', ')}${scope ? `, memory_scope_${scope}` : ''})`;
  }

  private register(name: string): string {
    demand('a register', name, NAME);
    this.registers.add(name);
    return name;
  }

  private location(name: string): string {
    demand('a location', name, NAME);
    this.locations.add(name);
    return name;
  }
}
