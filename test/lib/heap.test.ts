import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { HOG } from '../cli/inputs.js';

it('rejects a check that would fill the heap, and leaves the process fit for the next', () => {
  const contents = `import { check } from './lib/index.ts';
    check(${JSON.stringify(HOG)})
      .catch((error) => console.log(error.kind, error.message))
      .then(() => check({ path: 'MP' }))
      .then((report) => console.log(report.complete));`;
  const [{ text: input }] = buildSync({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    platform: 'node',
    write: false,
  }).outputFiles;
  expect(execFileSync(process.execPath, ['--max-old-space-size=200'], { input, encoding: 'utf8' })).toMatch(
    /^unsupported .*--max-old-space-size.*\ntrue\n$/,
  );
});
