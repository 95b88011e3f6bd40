import type { IrFunction, Parameter, Value } from '../ir.js';
import type { Budget } from '../limits.js';
import { Emitter, constant } from '../lower/emitter.js';
import { describeParameter } from '../lower/parameters.js';
import { type RegisterPlace, initialize, registerPlace } from '../lower/places.js';
import { convertImplicitly, truthOf } from '../lower/values.js';
import type { CompileOptions, LitmusThread } from '../options.js';
import type { Token } from '../preprocess/token.js';
import { INT } from '../types/basic.js';
import type { Type } from '../types/type.js';
import { type Cursor, giveUp } from './cursor.js';
import { Expressions } from './expressions.js';
import { isOrdinary, readPointerType } from './words.js';

/** Lowers a thread of pointer parameters, `int` variables, expression statements and `if`. No two share a name. */
export class ThreadLowering {
  private readonly name: Token;
  private readonly thread: LitmusThread;
  private readonly emit: Emitter;
  private readonly expressions: Expressions;
  private readonly declared = new Map<string, RegisterPlace>();
  private readonly visible = new Map<string, RegisterPlace>();
  private readonly labels: string[] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly options: CompileOptions,
    work: Budget,
    constants: Value[],
  ) {
    this.name = cursor.next();
    this.thread = options.litmus?.threads.get(this.name.text) ?? giveUp();
    if (this.thread.initial?.size) giveUp();
    this.emit = new Emitter(options, this.name, work);
    this.expressions = new Expressions(cursor, this.emit, this.visible, constants);
  }

  lower(): IrFunction {
    const { cursor, emit } = this;
    const parameters: Parameter[] = [];
    cursor.expect('(');
    if (cursor.token.text !== ')')
      do parameters.push(this.parameter());
      while (cursor.takes(','));
    cursor.expect(')');
    this.compound();
    emit.enter(emit.newBlock());
    const values = this.thread.observe.map((name) => {
      const place = this.declared.get(name);
      return place?.type === INT ? place.registers[0] : giveUp();
    });
    emit.end({ op: 'return', values });
    return {
      name: this.name.text,
      site: this.name.site,
      registers: emit.registers,
      inputs: parameters.map(({ registers }) => registers[0]),
      parameters,
      results: values.map(() => 'i32'),
      blocks: emit.finish(),
    };
  }

  private parameter(): Parameter {
    const { cursor } = this;
    const type = readPointerType(cursor, this.options);
    const name = cursor.next();
    const place = this.declare(name, type);
    this.visible.set(name.text, place);
    return describeParameter(name.text, name.site, [place.registers[0].register], type);
  }

  private declare(name: Token, type: Type): RegisterPlace {
    if (this.declared.has(name.text) || !isOrdinary(name, this.options)) giveUp();
    const place = registerPlace(this.emit, type, name.text);
    this.declared.set(name.text, place);
    return place;
  }

  private compound(): void {
    const { cursor } = this;
    const names: string[] = [];
    cursor.expect('{');
    while (cursor.token.text !== '}')
      if (cursor.token.text === 'int') {
        this.emit.at = cursor.next();
        do names.push(this.variable());
        while (cursor.takes(','));
        cursor.expect(';');
      } else this.statement();
    this.emit.at = cursor.next();
    for (let i = 0; i < names.length; i++) this.visible.delete(names[i]);
  }

  private variable(): string {
    const { cursor, emit } = this;
    const name = cursor.next();
    const place = this.declare(name, INT);
    const [register] = place.registers;
    // An observed variable is 0 in a run that never reaches it.
    if (this.thread.observe.includes(name.text))
      emit.prologue.push({ op: 'move', to: register.register, value: constant(0), site: emit.at.site });
    this.visible.set(name.text, place);
    if (cursor.takes('=')) {
      const value = this.expressions.value();
      emit.at = this.expressions.top;
      const converted = convertImplicitly(emit, value, INT, 'the initialiser');
      emit.at = name;
      initialize(emit, place, converted);
    } else emit.move(register, constant(0));
    return name.text;
  }

  private statement(): void {
    const { cursor, expressions } = this;
    const { text } = (this.emit.at = cursor.token);
    if (text === '{' || text === 'if') {
      cursor.descend();
      if (text === '{') this.compound();
      else this.choice();
      cursor.ascend();
      return;
    }
    expressions.label = cursor.following === ':' ? this.label() : undefined;
    expressions.discard();
    expressions.label = undefined;
    cursor.expect(';');
  }

  private label(): string {
    const { cursor, emit, labels } = this;
    const name = cursor.next();
    if (labels.includes(name.text) || !isOrdinary(name, this.options)) giveUp();
    labels.push(name.text);
    emit.enter(emit.newBlock());
    cursor.next();
    emit.at = cursor.token;
    return name.text;
  }

  private choice(): void {
    const { cursor, emit, expressions } = this;
    const taken = emit.newBlock();
    const otherwise = emit.newBlock();
    const after = emit.newBlock();
    cursor.next();
    cursor.expect('(');
    const condition = expressions.value();
    cursor.expect(')');
    emit.at = expressions.top;
    emit.branch(truthOf(emit, condition), taken, otherwise);
    emit.enter(taken);
    this.statement();
    emit.jump(after);
    emit.enter(otherwise);
    if (cursor.takes('else')) this.statement();
    emit.enter(after);
  }
}
