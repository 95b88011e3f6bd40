import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import peggy from 'peggy';

/** Turns each `NAME.peggy` under the folders into `NAME.generated.js` and its declarations. */
export function generateParsers(folders: readonly string[]): void {
  for (const folder of folders) {
    const grammars = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
      name.endsWith('.peggy'),
    );
    for (const name of grammars) generateParser(join(folder, name));
  }
}

function generateParser(path: string): void {
  const grammar = readFileSync(path, 'utf8');
  const startRules = /^\/\/ Start rules: (.*)$/m.exec(grammar)?.[1].split(', ');
  const stem = path.replace(/\.peggy$/, '.generated');
  const code = peggy.generate(grammar, {
    output: 'source',
    format: 'es',
    grammarSource: path,
    ...(startRules && { allowedStartRules: startRules }),
  });
  writeFileSync(`${stem}.js`, code);
  writeFileSync(`${stem}.d.ts`, 'export function parse(input: string, options?: object): unknown;\n');
}
