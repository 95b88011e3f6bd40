import { chmodSync } from 'node:fs';
import { build } from 'esbuild';
import { embedTexts } from './embed-texts.js';
import { generateParsers } from './generate-parsers.js';

generateParsers(['core', 'litmus']);
for (const folder of ['core/machine/include', 'core/runtime/include', 'litmus/library']) embedTexts(folder);

// One CommonJS file, because start-up is most of the time that a litmus test takes.
const command = process.env.FENCELINE_OUTFILE ?? 'dist/fenceline.cjs';
await build({
  entryPoints: ['cli/main.ts'],
  outfile: command,
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  banner: { js: '#!/usr/bin/env node' },
  logLevel: 'warning',
});
chmodSync(command, 0o755);
