import type { IrModule } from './ir.js';
import { limitError } from './limits.js';
import { Program } from './lower/program.js';
import { lowerUnit } from './lower/unit.js';
import type { CompileOptions } from './options.js';
import { preprocess } from './preprocess/preprocessor.js';
import type { SourceFile } from './source.js';
import { parseUnit } from './syntax/parser.js';

export type { CompileOptions, Dialect, LitmusOptions, LitmusThread } from './options.js';

/** Compiles and links. Throws an `InputError` or an `UnsupportedError`. */
export function compile(sources: readonly SourceFile[], options: CompileOptions): IrModule {
  const program = new Program();
  for (const source of sources) {
    try {
      lowerUnit(parseUnit(preprocess(source, options), options), program, options);
    } catch (error) {
      // Nesting with no brackets, as in `- - - x`, can fill the parser's stack before it is counted.
      if (!(error instanceof Error && /call stack|recursion/.test(error.message) && error.name !== 'Error'))
        throw error;
      throw limitError('nested expressions and statements', { file: source.name, line: 1, column: 1 });
    }
  }
  return program.link();
}
