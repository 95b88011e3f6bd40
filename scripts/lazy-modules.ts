import { readFileSync } from 'node:fs';
import type { Plugin } from 'esbuild';

/**
 * A file `lazy-NAME.ts` imports one name, and exports a function that returns it. In the command, the import waits
 * for that call. Its callers are synchronous, but so is an `import()` there: see chunks.ts.
 */
export const lazyModules: Plugin = {
  name: 'lazy-modules',
  setup: (build) =>
    build.onLoad({ filter: /[\\/]lazy-[\w-]+\.ts$/ }, ({ path }) => {
      const [, name, from, loader] =
        /^import \{ (\w+) \} from ('.+');[^]*^export function (\w+)\(\)/m.exec(readFileSync(path, 'utf8')) ??
        [];
      if (loader === undefined) throw new Error(`${path} does not have the form of a lazy module`);
      return { contents: `export const ${loader} = () => Reflect.get(import(${from}), '${name}');` };
    }),
};
