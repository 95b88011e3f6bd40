import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import peggy from 'peggy';
import { writeQuickParser } from './parsers/quick-parser.js';

const QUICK_TYPES = `/** Undefined if the text does not match. */
export function parse(text: string, startRule: string, options: object): unknown;
`;
const PEGGY_TYPES = 'export function parse(text: string, options?: object): unknown;\n';

/**
 * Turns each `NAME.peggy` under the folders into `NAME.generated.js`, which is quick, and
 * `NAME.peggy.generated.js`, which is Peggy's own parser and tells what it expected.
 */
export function generateParsers(folders: readonly string[]): void {
  for (const folder of folders) {
    const grammars = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
      name.endsWith('.peggy'),
    );
    for (const name of grammars) generateParser(join(folder, name));
  }
}

function generateParser(path: string): void {
  const text = readFileSync(path, 'utf8');
  const startRules = /^\/\/ Start rules: (.*)$/m.exec(text)?.[1].split(', ');
  const grammar = peggy.generate(text, {
    output: 'ast',
    format: 'es',
    grammarSource: path,
    ...(startRules && { allowedStartRules: startRules }),
  });
  const quick = writeQuickParser(grammar, startRules ?? [grammar.rules[0].name]);
  writeModule(path.replace(/\.peggy$/, ''), quick, QUICK_TYPES);
  writeModule(path, String(grammar.code), PEGGY_TYPES);
}

function writeModule(stem: string, code: string, types: string): void {
  writeFileSync(`${stem}.generated.js`, code);
  writeFileSync(`${stem}.generated.d.ts`, types);
}
