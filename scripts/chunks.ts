/** Splits the command at each `import()`, and gathers the chunks into the parts that cli/loader.ts loads. */
import { basename } from 'node:path';
import { type BuildOptions, type Metafile, build, transformSync } from 'esbuild';
import { MAIN } from '../cli/loader-files.js';

/** The chunks that these modules need make one part, since each part takes time to load. Any other is a part itself. */
const GATHERED = {
  [MAIN]: ['cli/main.ts', 'cli/formats/text.ts', 'cli/formats/json.ts'],
  'front end': ['core/lang/compile.ts'],
  programs: ['core/check-program.ts'],
};

const nameOf = (path: string): string => basename(path, '.js');

/** By name, a script whose value lists the part's chunks. */
export async function bundleParts(options: BuildOptions): Promise<Map<string, string>> {
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: { [MAIN]: 'cli/main.ts' },
    format: 'esm',
    splitting: true,
    outdir: 'chunks',
    metafile: true,
    write: false,
  });
  const gathered = gather(metafile);
  const partOf = (chunk: string): string => gathered.get(chunk) ?? chunk;
  const parts = new Map<string, string[]>();
  for (const { path, text } of outputFiles) {
    const chunk = nameOf(path);
    const body = asFunctionBody(text, (from) =>
      from.startsWith('./') ? `$load("${partOf(nameOf(from))}", "${nameOf(from)}")` : `require("${from}")`,
    );
    // The parentheses make V8 compile it at once, and not scan it first.
    const entry = `["${chunk}", (function ($load, require, __filename) {\n${body}\n})]`;
    parts.set(partOf(chunk), [...(parts.get(partOf(chunk)) ?? []), entry]);
  }
  return new Map([...parts].map(([name, entries]) => [name, shortened(`"use strict"; [${entries.join()}]`)]));
}

/** By chunk, its part. */
function gather({ outputs }: Metafile): Map<string, string> {
  const parts = new Map<string, string>();
  const add = (path: string, part: string): void => {
    if (parts.has(nameOf(path))) return;
    parts.set(nameOf(path), part);
    for (const { path: needed, kind, external } of outputs[path].imports)
      if (kind === 'import-statement' && !external) add(needed, part);
  };
  for (const [part, modules] of Object.entries(GATHERED))
    for (const [path, { entryPoint = '' }] of Object.entries(outputs))
      if (modules.includes(entryPoint)) add(path, part);
  return parts;
}

/**
 * Turns a module, as esbuild prints it, into code that returns its exports. They become constants in the chunks
 * that import them, which is much faster than esbuild's getters, so no module may export a `let`. An `import()`
 * gives the exports at once, so it may be awaited, but has no `then`.
 */
function asFunctionBody(module: string, load: (path: string) => string): string {
  let exports = '';
  const body = module
    .replace(/^import (?:\{([^}]*)\} from )?"(.+)";$/gm, (_, names: string | undefined, path: string) =>
      names === undefined ? `${load(path)};` : `const {${names.replaceAll(' as ', ': ')}} = ${load(path)};`,
    )
    .replace(
      /^import \* as (\S+) from "(.+)";$/gm,
      (_, name: string, path: string) => `const ${name} = ${load(path)};`,
    )
    .replace(/\bimport\("([^"]+)"\)(\.then)?/g, (call, path: string, then?: string) => {
      if (then) throw new Error(`${call} must be awaited`);
      return load(path);
    })
    .replace(/^export \{([^}]*)\};$/m, (_, names: string) => {
      exports = names.replace(/([\w$]+) as ([\w$]+)/g, '$2: $1');
      return '';
    });
  return `${body}\nreturn {${exports}};`;
}

/** Less to read and to cache. Names stay, for stack traces. */
function shortened(script: string): string {
  // The loader reads Latin-1, which is the fastest, and esbuild leaves comments and patterns unescaped.
  return transformSync(script, { minifyWhitespace: true }).code.replace(
    /[^\0-\x7f]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
