import { InputError } from '../core/lang/source.js';
import { didYouMean } from '../core/lang/spelling.js';
import { builtInNames, builtInTest } from '../litmus/built-in.js';
import { parseLitmus } from '../litmus/parse.js';
import { standardOutput } from './output.js';

/** `fenceline list`. */
export function listLibrary(): void {
  const names = builtInNames();
  const width = Math.max(...names.map((name) => name.length));
  const lines = names.map(
    (name) => `${name.padEnd(width)}  ${parseLitmus(builtInTest(name)!).description}\n`,
  );
  standardOutput.write(lines.join(''));
}

/** `fenceline show`. */
export function showTest(name: string): void {
  const source = builtInTest(name);
  if (!source)
    throw new InputError(
      `no built-in test is named '${name}'${didYouMean(name, builtInNames()) || '; "fenceline list" names them'}`,
    );
  standardOutput.write(source.text);
}
