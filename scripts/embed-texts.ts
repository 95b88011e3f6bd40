import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Writes `FOLDER.generated.ts`, a map from relative path to text, so that the page needs no files. */
export function embedTexts(folder: string): void {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  const entries = names
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort()
    .map((name) => [name.replaceAll('\\', '/'), readFileSync(join(folder, name), 'utf8')]);
  mkdirSync(dirname(folder), { recursive: true });
  writeFileSync(
    `${folder}.generated.ts`,
    `export const texts: ReadonlyMap<string, string> = new Map(${JSON.stringify(entries)});\n`,
  );
}
