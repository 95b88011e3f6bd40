/** The code of a file, at the file's own offsets, with all else turned to spaces. */
import type { SourceFile } from '../lang/source.js';

/** `c` has no scopes. `host` and `device` code have them, and differ in the default. */
export type Side = 'c' | 'host' | 'device';

export interface Listing {
  readonly file: string;
  readonly code: string;
  /** The code is the contents of string literals. */
  readonly isQuoted: boolean;
  sideAt(offset: number): Side;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Call extends Span {
  readonly name: string;
  /** Without the space around them. */
  readonly args: readonly Span[];
}

const COMMENT_OR_LITERAL =
  /\/\/(?:\\\n|[^\n])*|\/\*[^]*?(?:\*\/|$)|"(?:\\[^]|[^"\\\n])*"?|'(?:\\.[^'\n]*|[^'\n])'/g;
const KERNEL_FILE = /\.(?:cl|clh|ocl|opencl)$/i;
const OUTPUT_CALL = /^(?:v?f?printf|f?puts|perror|strn?cmp)$/;

export function blank(text: string): string {
  return text.replace(/[^\n]/g, ' ');
}

export function onlyCode(text: string): string {
  return text.replace(COMMENT_OR_LITERAL, blank).replaceAll('\\\n', '  ');
}

/** A C or OpenCL C file, and for C the kernels in its strings. */
export function listingsOf({ name, text }: SourceFile): Listing[] {
  const code = onlyCode(text);
  if (KERNEL_FILE.test(name)) return [{ file: name, code, isQuoted: false, sideAt: () => 'device' }];
  const calls = callsIn(code, /\w+/);
  const textOf = ({ start, end }: Span): string => code.slice(start, end);
  // A macro that turns its argument into a string may hold a kernel, and a header may be a kernel's.
  const kernels = calls.filter((call) => /\b(?:__)?kernel\s+(?:void|__attribute__)\b/.test(textOf(call)));
  const isKernelHeader =
    kernels.length === 0 && /\b(?:__)?(?:global|local)\s+(?:volatile\s+)?atomic_/.test(code);
  const isInside = (spans: readonly Span[], at: number): boolean =>
    spans.some(({ start, end }) => start <= at && at < end);
  const printing = calls.filter((call) => OUTPUT_CALL.test(call.name));
  return [
    {
      file: name,
      code,
      isQuoted: false,
      sideAt: (at) => (isKernelHeader || isInside(kernels, at) ? 'device' : 'c'),
    },
    {
      file: name,
      code: quotedCode(text, code, (at) => !isInside(printing, at)),
      isQuoted: true,
      sideAt: () => 'device',
    },
  ];
}

/** The contents of the literals. Adjacent ones run on, as they do for the compiler. */
function quotedCode(text: string, code: string, isWanted: (offset: number) => boolean): string {
  let [done, run] = ['', ''];
  for (const { 0: literal, index } of text.matchAll(COMMENT_OR_LITERAL)) {
    if (!literal.startsWith('"') || !isWanted(index)) continue;
    const gap = code.slice(done.length + run.length, index);
    if (/[^\w\s]/.test(gap)) [done, run] = [`${done}${onlyCode(run)}\n`, ' '.repeat(gap.length - 1)];
    else run += ' '.repeat(gap.length);
    const inner = literal
      .slice(1, -1)
      .replace(/\\[^]/g, (escape) => (escape === '\\n' ? ' \n' : escape === '\\"' ? ' "' : '  '));
    run += ` ${inner} `.slice(0, literal.length);
  }
  return done + onlyCode(run);
}

/** The calls whose whole name matches, nested ones too. */
export function callsIn(code: string, names: RegExp): Call[] {
  const calls: Call[] = [];
  const whole = new RegExp(`^(?:${names.source})$`);
  const open: { name: string | undefined; start: number; commas: number[] }[] = [];
  for (const { 0: token, 1: name, index } of code.matchAll(/\b(\w+)\s*\(|[()[\]{},]/g)) {
    const last = index + token.length - 1;
    if (token === ',') open.at(-1)?.commas.push(index);
    else if (!')]}'.includes(token)) open.push({ name, start: index, commas: [last] });
    else {
      const closed = open.pop();
      if (token !== ')' || closed?.name === undefined || !whole.test(closed.name)) continue;
      const args = closed.commas.map((comma, at) => trimmed(code, comma + 1, closed.commas[at + 1] ?? index));
      calls.push({ name: closed.name, start: closed.start, end: index + 1, args });
    }
  }
  return calls.sort((a, b) => a.start - b.start);
}

function trimmed(code: string, start: number, end: number): Span {
  while (start < end && /\s/.test(code[start])) start++;
  while (start < end && /\s/.test(code[end - 1])) end--;
  return { start, end };
}
