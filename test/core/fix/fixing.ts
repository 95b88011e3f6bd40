import { loadProgram } from '../../../core/check-program.js';
import { outputQuestion } from '../../../core/explain/explain.js';
import { startFix, startWeakening } from '../../../core/fix/fix.js';
import { listingsOf } from '../../../core/fix/listing.js';
import { editedTexts } from '../../../core/fix/trials.js';
import { litmusWorkbench } from '../../../litmus/fix.js';
import { finished } from '../../searching.js';
import { filesOf } from '../explain/checking.js';

function repairOf(bench, { weaken, ...options }) {
  const repair = finished((weaken ? startWeakening : startFix)(bench, options));
  const texts = editedTexts(bench.files(), repair.edits);
  const changes = repair.changes.map(({ site, to }) => `${site.line} ${to}`);
  return { ...repair, changes, texts, text: [...texts.values()].join('') };
}

export function fixLitmus(source, { outcome = undefined, weaken = false, ...options } = {}) {
  const file = typeof source === 'string' ? { name: 'test.litmus', text: source } : source;
  return repairOf(litmusWorkbench(file, options, outcome), { weaken, ...options });
}

export function fixProgram(main, { others = {}, outcome = undefined, weaken = false, ...options } = {}) {
  const all = { [main.name]: main.text, ...others };
  const bench = {
    files: () => Object.entries(all).map(([name, text]) => ({ name, text })),
    listingsOf,
    defines: new Map(),
    load(edited, model) {
      const texts = { ...all, ...Object.fromEntries(edited) };
      const subject = loadProgram(
        { name: main.name, text: texts[main.name] },
        { ...options, model, files: filesOf(texts) },
      );
      return { subject, question: outcome && outputQuestion(outcome) };
    },
  };
  return repairOf(bench, { weaken, ...options });
}

/** The threads are on lines 3 and 4, each in its own work-group unless `second` places P1. */
export function twoThreads(p0, p1, { head = '', second = 'wg 1, dev 0' } = {}) {
  const parameters = '(global int* data, global atomic_int* flag)';
  return `OPENCL test
{ data = 0; flag = 0; }${head}
P0@wg 0, dev 0 ${parameters} { ${p0} }
P1@${second} ${parameters} { int r0 = -1; ${p1} }
exists (1:r0=0)
`;
}
