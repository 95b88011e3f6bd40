import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadProgram, startProgramCheck } from '../../../core/check-program.js';
import { traceOf } from '../../../core/explain/replay.js';
import { REDUCTIONS } from '../../../core/explore/options.js';
import { runsOf } from '../../searching.js';
import { loopPrograms } from './loop-programs.js';

const MOST_RUNS = 200;
const { FENCELINE_RUNS = 25, FENCELINE_SEED = 1 } = process.env;

const AS_WRITTEN = { defines: new Map([['TURN', '']]) };
/** A turn that counts is never idle, so this search takes nothing from what the machine knows about spins. */
const UNROLLED = { defines: new Map([['TURN', '{ static _Thread_local int turns; turns++; }']]), unroll: 2 };

const sourceOf = (text) => ({ name: 'loops.c', text });
const kindOf = ({ kind, rule }) => `${kind} ${rule}`;
const isInterrupted = ({ incomplete }) => incomplete.some(({ reason }) => reason === 'interrupted');

function search(text, options) {
  const check = startProgramCheck(sourceOf(text), options);
  runsOf(check, MOST_RUNS);
  const report = check.result();
  return {
    report,
    outputs: report.outcomes.map(({ stdout, exit }) => `${stdout}<${exit}>`).sort(),
    findings: [...new Set(report.findings.map(kindOf))].sort(),
  };
}

/** A search that stopped early has seen only a part, so it can only be held against one that did not. */
function expectWithin(part, whole) {
  if (!whole.report.complete) return;
  expect(part.findings.filter((finding) => !whole.findings.includes(finding))).toEqual([]);
  expect(part.outputs.filter((output) => !whole.outputs.includes(output))).toEqual([]);
}

function expectToReplay(text, { outcomes, findings }) {
  const subject = loadProgram(sourceOf(text), AS_WRITTEN);
  for (const { replay, stdout } of outcomes)
    expect(traceOf(subject, {}, replay).results.map((result) => result.stdout)).toContain(stdout);
  for (const finding of findings)
    expect(traceOf(subject, {}, finding.replay).findings.map(kindOf)).toContain(kindOf(finding));
}

function holds(property) {
  fc.assert(property, {
    seed: Number(FENCELINE_SEED),
    numRuns: Number(FENCELINE_RUNS),
    endOnFailure: !process.env.FENCELINE_RUNS,
  });
}

describe('a program of loops', { timeout: 3_600_000 }, () => {
  it('has the same findings and outputs without the reductions, and its tokens replay', () => {
    let compared = 0;
    holds(
      fc.property(loopPrograms, (text) => {
        const reduced = search(text, AS_WRITTEN);
        const full = search(text, { ...AS_WRITTEN, without: REDUCTIONS });
        expectWithin(full, reduced);
        expectWithin(reduced, full);
        if (reduced.report.complete)
          expectWithin(search(text, { ...UNROLLED, without: REDUCTIONS }), reduced);
        expectToReplay(text, reduced.report);
        if (reduced.report.complete && full.report.complete) compared++;
      }),
    );
    expect(compared).toBeGreaterThan(Number(FENCELINE_RUNS) / 4);
  });

  it('has the same report without rewinding', () => {
    const settings = fc.constantFrom({}, { model: 'rc11' }, { model: 'sc' }, { unroll: 1 });
    holds(
      fc.property(loopPrograms, settings, (text, setting) => {
        const options = { ...AS_WRITTEN, ...setting };
        const { report } = search(text, options);
        const repeated = search(text, { ...options, without: ['rewinding'] }).report;
        fc.pre(![report, repeated].some(isInterrupted));
        expect(report).toEqual(repeated);
      }),
    );
  });
});
