/** A litmus test as a source to be fixed. */
import type { Spot } from '../core/fix/knob.js';
import { LEVELS } from '../core/fix/levels.js';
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
    allocations: kindSpots(test, source),
    defines: test.defines,
    load(texts, model) {
      const edited = { name: source.name, text: texts.get(source.name) ?? source.text };
      if (outcome === undefined) return { subject: loadLitmus(edited, { ...options, model }) };
      return askLitmus(edited, { ...options, model }, outcome);
    },
  };
}

/** The words of the initial state that make a location coarse or fine SVM. */
function kindSpots({ initial, threads }: LitmusTest, { name: file, text }: SourceFile): Spot[] {
  const levels = LEVELS['allocation flags'];
  const words = ['coarse', 'fine', 'atomics'];
  const head = text.slice(0, Math.min(...threads.map(({ offset }) => offset)));
  const matches =
    initial.length > 0 ? head.matchAll(/\b(?:coarse|fine)\b(?!\s+atomics\b)(?=[\w\s*[\]]+[=;}])/g) : [];
  return [...matches].map(({ 0: word, index: start }) => ({
    knobs: [
      { aspect: 'allocation flags', file, offset: start, current: levels[words.indexOf(word)], levels },
    ],
    edits: ([level]) => [{ file, start, end: start + word.length, text: words[levels.indexOf(level)] }],
  }));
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
