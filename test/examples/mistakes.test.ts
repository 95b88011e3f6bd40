import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { checkExample, findingsOf, outputsOf, programsIn } from './running.js';

/** The page names each program, and after it the kind and the rule of what it shows. */
const page = readFileSync(new URL('../../docs/mistakes.md', import.meta.url), 'utf8');
const shown = [
  ...page.matchAll(/\]\(\.\.\/examples\/([\w/-]+)\.c\) gives\s+(?:`(.+?)`\s+\(`(.+?)`\)|no finding)/g),
];

it.each(shown.map(([, name, kind, rule]) => [name, kind && `${kind} ${rule}`]))(
  '%s gives %s',
  (name, finding) => {
    const report = checkExample(name);
    if (finding) return expect(findingsOf(report).map(([found]) => found)).toContain(finding);
    expect(report).toMatchObject({ complete: true, findings: [] });
    expect(outputsOf(report)).toEqual(['42\n']);
  },
);

it('has a program for each entry, and an entry for each program', () => {
  for (const entry of page.split(/^### /m).slice(1))
    expect(
      shown.filter(([text]) => entry.includes(text)),
      entry,
    ).not.toEqual([]);
  const own = shown.map(([, name]) => name).filter((name) => name.startsWith('mistakes/'));
  expect(own.sort()).toEqual(programsIn('mistakes').map((name) => `mistakes/${name}`));
});

it('says in the build log that a kernel parameter needs an address space', () => {
  const { message } = checkExample('mistakes/generic-kernel-parameter').findings.at(-1);
  expect(message).toMatch(/generic-kernel-parameter\.c:5:\d+: error: .*global/);
});
