import type { IrFunction, IrModule, IrVariable } from '../ir.js';
import { InputError } from '../source.js';

/** Gathers and links the definitions of all the translation units. */
export class Program {
  private readonly definitions = new Map<string, { item: IrFunction | IrVariable; isWeak: boolean }>();
  private suffixes = 0;

  uniqueName(name: string): string {
    return `${name}.${++this.suffixes}`;
  }

  /** A weak definition, such as an inline function's or one with no initialiser, gives way to another. */
  define(item: IrFunction | IrVariable, isWeak = false): void {
    const earlier = this.definitions.get(item.name);
    if (earlier && !(earlier.isWeak || isWeak)) {
      const { file, line } = earlier.item.site;
      throw new InputError(`'${item.name}' is already defined, at ${file}:${line}`, item.site);
    }
    if (!earlier || (earlier.isWeak && !isWeak)) this.definitions.set(item.name, { item, isWeak });
  }

  variable(name: string): IrVariable | undefined {
    const item = this.definitions.get(name)?.item;
    return item && 'space' in item ? item : undefined;
  }

  link(): IrModule {
    const items = [...this.definitions.values()].map(({ item }) => item);
    return {
      functions: items.filter((item) => 'blocks' in item),
      variables: items.filter((item) => 'space' in item),
    };
  }
}
