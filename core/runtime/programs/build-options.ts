import { reject } from '../api-error.js';
import type { ConstantName } from '../constants.js';

export interface BuildOptions {
  readonly version: 120 | 200 | 300;
  readonly defines: ReadonlyMap<string, string>;
  readonly includeFolders: readonly string[];
  /** The options that take no value. */
  readonly switches: ReadonlySet<string>;
}

const VERSIONS = new Map<string, BuildOptions['version']>([
  ['CL1.0', 120],
  ['CL1.1', 120],
  ['CL1.2', 120],
  ['CL2.0', 200],
  ['CL3.0', 300],
]);

const SWITCHES = new RegExp(
  '^-(?:w|g|Werror|O[0-3]|create-library|enable-link-options|cl-(?:single-precision-constant|denorms-are-zero|' +
    'fp32-correctly-rounded-divide-sqrt|opt-disable|strict-aliasing|uniform-work-group-size|no-subgroup-ifp|' +
    'mad-enable|no-signed-zeroe?s|unsafe-math-optimizations|finite-math-only|fast-relaxed-math|kernel-arg-info))$',
);

/** Quotes around spaces only hold a definition together. Others are part of a string. */
function unquoted(definition: string): string {
  return (/^"(.*\s.*)(?<!\\)"$/s.exec(definition)?.[1] ?? definition).replaceAll('\\"', '"');
}

/** `code` is what the call returns for an option that OpenCL does not have. */
export function parseBuildOptions(text: string, code: ConstantName): BuildOptions {
  const words = (text.match(/(?:"[^"]*"|\S)+/g) ?? []).values();
  const defines = new Map<string, string>();
  const includeFolders: string[] = [];
  const switches = new Set<string>();
  let version: BuildOptions['version'] = 120;
  for (const word of words) {
    if (/^-[DIU]/.test(word)) {
      const value: string = word.slice(2) || (words.next().value ?? reject(code, `${word} needs a value`));
      const [, name, definition = '1'] = /^([^=]*)(?:=(.*))?$/s.exec(value) ?? [];
      if (word[1] === 'I') includeFolders.push(value.replaceAll('"', ''));
      else if (word[1] === 'U') defines.delete(value);
      else defines.set(name, unquoted(definition));
    } else if (word.startsWith('-cl-std=')) {
      version =
        VERSIONS.get(word.slice('-cl-std='.length).toUpperCase()) ?? reject(code, `${word} names no version`);
    } else if (SWITCHES.test(word)) {
      switches.add(word);
    } else {
      reject(code, `${word} is no option of OpenCL`);
    }
  }
  if (switches.has('-cl-fast-relaxed-math')) defines.set('__FAST_RELAXED_MATH__', '1');
  return { version, defines, includeFolders, switches };
}
