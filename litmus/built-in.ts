import type { SourceFile } from '../core/lang/source.js';
import { texts } from './library.generated.js';

const ENDING = '.litmus';

/** The names of the tests that ship with the package. */
export function builtInNames(): string[] {
  return [...texts.keys()].map((file) => file.slice(0, -ENDING.length)).sort();
}

/** Letter case does not matter. */
export function builtInTest(wanted: string): SourceFile | undefined {
  const name = builtInNames().find((known) => known.toLowerCase() === wanted.toLowerCase());
  return name === undefined ? undefined : { name, text: texts.get(name + ENDING)! };
}
