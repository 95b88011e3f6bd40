import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { reportOn } from '../core/running-programs.js';

export const EXAMPLES = join(import.meta.dirname, '../../examples');

const files = {
  readText: (path) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined),
  readBytes: () => undefined,
};

/** The programs of a folder of the examples, without their ending. */
export function programsIn(folder = '.'): string[] {
  return readdirSync(join(EXAMPLES, folder))
    .filter((name) => name.endsWith('.c'))
    .map((name) => name.slice(0, -2))
    .sort();
}

export function pathOf(name: string): string {
  return join(EXAMPLES, `${name}.c`);
}

export function checkExample(name: string, options = {}) {
  return reportOn(files.readText(pathOf(name)), { files, ...options }, pathOf(name));
}

export function outputsOf(report): string[] {
  return report.outcomes.map(({ stdout }) => stdout).sort();
}

/** Each finding as its kind and rule, and then the text of the line of each of its sites. */
export function findingsOf(report): string[][] {
  const textOf = ({ file, line }) => files.readText(file).split('\n')[line - 1];
  return report.findings.map(({ kind, rule, sites }) => [`${kind} ${rule}`, ...sites.map(textOf)]);
}
