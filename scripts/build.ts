import { buildCommand } from './build-command.js';
import { embedTexts } from './embed-texts.js';
import { generateParsers } from './generate-parsers.js';

generateParsers(['core', 'litmus']);
for (const folder of ['core/machine/include', 'core/runtime/include', 'litmus/library']) embedTexts(folder);

await buildCommand(process.env.FENCELINE_OUTFILE ?? 'dist/fenceline.cjs');
