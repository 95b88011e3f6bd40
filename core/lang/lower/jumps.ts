import type { Value } from '../ir.js';
import { type Token, fail } from '../preprocess/token.js';
import { didYouMean } from '../spelling.js';
import type { Type } from '../types/type.js';
import type { OpenBlock } from './open-blocks.js';
import type { Scope } from './scope.js';

export interface SwitchCases {
  readonly type: Type;
  readonly values: Map<Value, OpenBlock>;
  readonly ranges: { first: Value; last: Value; target: OpenBlock }[];
  otherwise?: OpenBlock;
}

/** A loop or a switch. */
export interface Breakable {
  /** The scope around its body. */
  readonly scope: Scope;
  readonly breakTo: OpenBlock;
  readonly continueTo?: OpenBlock;
  readonly cases?: SwitchCases;
}

/** The places in a function to which a statement may jump. */
export class Jumps {
  readonly enclosing: Breakable[] = [];
  private labels: Map<string, { block: OpenBlock; use?: Token; definitions: number }> | undefined = undefined;

  useLabel(name: Token): OpenBlock {
    const label = this.label(name.text);
    label.use ??= name;
    return label.block;
  }

  /** Gives nothing if the label is already defined. */
  defineLabel(name: Token): OpenBlock | undefined {
    const label = this.label(name.text);
    return label.definitions++ === 0 ? label.block : undefined;
  }

  checkLabels(): void {
    if (this.labels === undefined) return;
    const defined = [...this.labels].filter(([, { definitions }]) => definitions > 0).map(([name]) => name);
    for (const [name, { use, definitions }] of this.labels) {
      if (use && definitions === 0) fail(use, `there is no label '${name}'${didYouMean(name, defined)}`);
      if (use && definitions > 1) fail(use, `there is more than one label '${name}'`);
    }
  }

  private label(name: string): { block: OpenBlock; use?: Token; definitions: number } {
    this.labels ??= new Map();
    const label = this.labels.get(name) ?? { block: { instructions: [] }, definitions: 0 };
    this.labels.set(name, label);
    return label;
  }
}
