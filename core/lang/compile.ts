import type { IrModule } from './ir.js';
import { isStackOverflow, limitError } from './limits.js';
import { Program } from './lower/program.js';
import { lowerUnit } from './lower/unit.js';
import type { CompileOptions } from './options.js';
import { preprocess } from './preprocess/preprocessor.js';
import { InputError, type SourceFile, UnsupportedError } from './source.js';
import { parseUnit } from './syntax/parser.js';

export type { CompileOptions, Dialect, LitmusOptions, LitmusThread } from './options.js';

/** Compiles and links. Throws an `InputError` or an `UnsupportedError`. */
export function compile(sources: readonly SourceFile[], options: CompileOptions): IrModule {
  try {
    return compileAll(sources, options, false);
  } catch (error) {
    if (options.dialect !== 'c' || !(error instanceof InputError) || error instanceof UnsupportedError)
      throw error;
    // The nearest spelling may be among the declarations that were left out.
    return compileAll(sources, options, true);
  }
}

function compileAll(
  sources: readonly SourceFile[],
  options: CompileOptions,
  keepsHeadersWhole: boolean,
): IrModule {
  const program = new Program();
  for (const source of sources) {
    try {
      lowerUnit(parseUnit(preprocess(source, options, keepsHeadersWhole), options), program, options);
    } catch (error) {
      // The limits on nesting fit the usual stack, but a host may give us a smaller one.
      if (!isStackOverflow(error)) throw error;
      throw limitError('nested expressions and statements', { file: source.name, line: 1, column: 1 });
    }
  }
  return program.link();
}
