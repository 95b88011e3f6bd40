import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { CACHE_ENDING, CODE_ENDING, STAMP_LENGTH } from '../cli/loader-files.js';

/** The cache holds the functions that checking these runs. */
const WARM_UP = ['MP', 'LB', 'examples/shared-counter.c'];

async function bundle(entry: string, options: BuildOptions): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    // A script that the loader compiles has no `import()`.
    supported: { 'dynamic-import': false },
    // V8 builds objects much faster by assignments than by class fields.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, verbatimModuleSyntax: true } },
    // Less to read and to cache. Names stay, for stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    logLevel: 'warning',
    ...options,
    write: false,
  });
  return outputFiles[0].text;
}

/** A command that is running meanwhile never sees half a file. */
function replaceFile(path: string, text: string): void {
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, text);
  renameSync(draft, path);
}

export async function buildCommand(command: string, options: BuildOptions = {}): Promise<void> {
  const bundled = await bundle('cli/main.ts', options);
  // The loader reads Latin-1, which is the fastest, and esbuild leaves comments and patterns unescaped.
  const code = bundled.replace(
    /[^\0-\x7f]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const stamp = `//${createHash('sha256').update(code).digest('hex')}`.slice(0, STAMP_LENGTH);
  mkdirSync(dirname(command), { recursive: true });
  replaceFile(command + CODE_ENDING, `${stamp}\n(function (require, __filename, __dirname) {${code}\n})`);
  replaceFile(command, `#!/usr/bin/env node\n${await bundle('cli/loader.ts', {})}`);
  chmodSync(command, 0o755);

  const warmUp = `
    const [, command, cache, stamp] = process.argv;
    process.argv = [process.execPath, command, 'check', '--jobs', '1', ...${JSON.stringify(WARM_UP)}];
    const { script } = require(command);
    process.on('exit', () => {
      require('node:fs').writeFileSync(cache, Buffer.concat([Buffer.from(stamp), script.createCachedData()]));
      process.exitCode = 0;
    });`;
  const draft = `${command}${CACHE_ENDING}.${process.pid}`;
  execFileSync(process.execPath, ['--input-type=commonjs', '-e', warmUp, resolve(command), draft, stamp], {
    stdio: 'ignore',
  });
  renameSync(draft, command + CACHE_ENDING);
}
