import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { LIMITS, type Limit } from '../../../core/lang/limits.js';
import { outputOf } from './running.js';

const lines = (count, write) => Array.from({ length: count }, (_, i) => write(i)).join('\n');
const inMain = (code) => `int main(void) { int x = 1; ${code} }`;

const HEADERS = { self: '#include "self"', empty: '', large: ' \n'.repeat(500_000) };

const PAST: Record<Limit, string> = {
  'nested brackets': inMain(`${'('.repeat(300)}x${')'.repeat(300)};`),
  'nested expressions and statements': inMain(`${'- '.repeat(50_000)}x;`),
  'pointers and arrays in one type': `typedef int t0;${lines(100, (i) => `typedef t${i} t${i + 1}[1];`)}`,
  'nested includes': '#include "self"',
  'included files': lines(20_001, () => '#include "empty"'),
  'characters in included files': lines(70, () => '#include "large"'),
  'nested macro calls': `#define F(x) x\n${'F('.repeat(300)}${')'.repeat(300)}`,
  'tokens in a source file and its headers': ';'.repeat(1_100_000),
  'tokens from macro expansion': `${lines(60, (i) => `#define A${i} A${i + 1} A${i + 1}`)}\n#define A60\nA0`,
  'characters in a token that a macro makes': `#define S(x) #x\n#define T(x) S(x)\n${'T('.repeat(50)}"a"${')'.repeat(50)}`,
  'bytes of initialised variables': 'char a[40000000] = { 1 }, b[40000000] = { 1 };',
  'expressions, initialised elements and instructions':
    'char a[999999][999999] = { [0 ... 999998] = { [0 ... 999998] = 1 } };',
};

it('names each limit that is passed, within a heap of 1 GB', () => {
  const contents = `import { compile } from './core/lang/compile.ts';
    const headers = ${JSON.stringify(HEADERS)};
    for (const text of ${JSON.stringify(Object.values(PAST))}) {
      try { compile([{ name: 'a.c', text }], { dialect: 'c', include: (name) => ({ name, text: headers[name] }) }); }
      catch (error) { console.log(error.site && error.message); }
    }`;
  const input = buildSync({ stdin: { contents, resolveDir: process.cwd() }, bundle: true, write: false })
    .outputFiles[0].text;
  const output = execFileSync(process.execPath, ['--max-old-space-size=1024'], { input, encoding: 'utf8' });
  expect(output.trim().split('\n')).toEqual(
    Object.keys(PAST).map((limit) => `this passes the limit of ${LIMITS[limit]} ${limit}`),
  );
});

it.each([
  ['250 brackets', `x = ${'(1 + '.repeat(250)}x${')'.repeat(250)};`, 251],
  ['250 blocks', `${'{ x++; '.repeat(250)}${'}'.repeat(250)}`, 251],
  ['550 nested ifs', `${'if (x) '.repeat(550)}x++;`, 2],
  ['a sum of 3000 terms', `x = x${' + x'.repeat(2999)};`, 3000],
  ['1000 else-ifs', `${lines(1000, (i) => `if (x == ${1000 - i}) x = ${i}; else`)};`, 999],
])('runs %s', (_, code, value) => {
  expect(outputOf(inMain(`${code} printf("%d", x);`))).toBe(String(value));
});
