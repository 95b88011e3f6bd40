import type { IrModule } from './ir.js';
import type { CompileOptions } from './options.js';
import { type SourceFile, UnsupportedError } from './source.js';

export type { CompileOptions, Dialect, LitmusOptions, LitmusThread } from './options.js';

/** Compiles and links. Throws an `InputError` or an `UnsupportedError`. */
export function compile(sources: readonly SourceFile[], options: CompileOptions): IrModule {
  throw new UnsupportedError(`cannot compile ${sources.length} ${options.dialect} files yet`);
}
