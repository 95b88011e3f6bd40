/**
 * Most litmus threads use so little of C that they need no preprocessor, tree or scopes. Lowering them as they are
 * read takes about half the time. It gives the very IR that the whole front end would, and leaves every error to that.
 */
import type { IrFunction, IrModule, Value } from '../ir.js';
import { Budget } from '../limits.js';
import type { CompileOptions } from '../options.js';
import { tokenize } from '../preprocess/lexer.js';
import { InputError, type SourceFile } from '../source.js';
import { Cursor, TOO_RICH } from './cursor.js';
import { ThreadLowering } from './thread.js';

/** No shorter text can meet a limit of the front end. */
const MOST_CHARACTERS = 50_000;

/** Undefined if the text has anything but such threads. `options.litmus.onConstant` has then heard nothing. */
export function compileInOnePass(source: SourceFile, options: CompileOptions): IrModule | undefined {
  const { litmus, defines } = options;
  if (!litmus || litmus.builtins || defines?.size || source.text.length > MOST_CHARACTERS) return undefined;
  const functions: IrFunction[] = [];
  const constants: Value[] = [];
  const work = new Budget('expressions, initialised elements and instructions');
  try {
    const cursor = new Cursor(tokenize(source));
    while (cursor.token.kind !== 'end')
      functions.push(new ThreadLowering(cursor, options, work, constants).lower());
  } catch (error) {
    if (error === TOO_RICH || error instanceof InputError) return undefined;
    throw error;
  }
  constants.forEach((value) => litmus.onConstant?.(value));
  return { functions, variables: [] };
}
