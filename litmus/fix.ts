/** A litmus test as a source to be fixed. */
import { type Listing, type Side, blank, onlyCode } from '../core/fix/listing.js';
import type { Workbench } from '../core/fix/trials.js';
import type { SourceFile } from '../core/lang/source.js';
import { type LitmusOptions, loadLitmus } from './check.js';
import { askLitmus } from './explain.js';
import { type LitmusTest, parseLitmus } from './parse.js';

/** `outcome` is a proposition that is to become unreachable. */
export function litmusWorkbench(source: SourceFile, options: LitmusOptions, outcome?: string): Workbench {
  const test = parseLitmus(source, options.defines);
  return {
    files: () => [source],
    listingsOf: () => [listingOf(test, source)],
    defines: test.defines,
    load(texts, model) {
      const edited = { name: source.name, text: texts.get(source.name) ?? source.text };
      if (outcome === undefined) return { subject: loadLitmus(edited, { ...options, model }) };
      return askLitmus(edited, { ...options, model }, outcome);
    },
  };
}

function listingOf({ dialect, threads, helpers }: LitmusTest, { name, text }: SourceFile): Listing {
  let code = '';
  for (const piece of [...helpers, ...threads.map((thread) => thread.code)].sort(
    (a, b) => a.offset - b.offset,
  ))
    code += blank(text.slice(code.length, piece.offset)) + onlyCode(piece.text);
  const sideAt = (at: number): Side => {
    if (dialect === 'c') return 'c';
    const thread = threads.find(({ code }) => code.offset <= at && at < code.offset + code.text.length);
    return thread?.place.device === 'host' ? 'host' : 'device';
  };
  return { file: name, code, isQuoted: false, sideAt };
}
