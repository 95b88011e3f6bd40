import { expect, onTestFinished, test } from 'vitest';
import { SimulatedClock, createActor, waitFor } from 'xstate';
import { Inspector } from '../../../viz/engine/inspector.js';
import { exampleNamed } from '../../../viz/examples.js';
import { linkOf } from '../../../viz/state/context.js';
import { printLink } from '../../../viz/state/link.js';
import { pageMachine } from '../../../viz/state/machine.js';
import { pipe, reportOf } from '../projects.js';

/** The real engine, without workers. */
const engine = {
  search(project, hear) {
    const timer = setTimeout(() => {
      try {
        hear({ type: 'finished', report: reportOf(project) });
      } catch (failure) {
        hear({ type: 'failed', failure });
      }
    });
    return () => clearTimeout(timer);
  },
  ask: async (project, topic, question) => new Inspector(project)[topic](question),
};

async function open(embedded, fragment = '') {
  const clock = new SimulatedClock();
  const actor = createActor(pageMachine, { input: { engine, embedded, fragment }, clock }).start();
  onTestFinished(() => actor.stop());
  const isSettled = (state) =>
    state.matches({ search: 'failed' }) ||
    (state.matches({ search: 'done', execution: { shown: { moment: 'known' } } }) &&
      !state.matches({ execution: { shown: { cursor: 'moving' } } }));
  const after = async (...events) => {
    for (const event of events) {
      actor.send(event);
      await waitFor(actor, isSettled);
    }
    return (await waitFor(actor, isSettled)).context;
  };
  return { actor, clock, after, first: await after() };
}

const move = (thread, choice = 0) => ({ type: 'move', move: { thread, choice } });
const DRIVE = { type: 'select', selection: { kind: 'driven' } };

test('it opens on the outcome that the test asks about, and leaves the address alone', async () => {
  const { first } = await open(exampleNamed('MP'));
  expect(first.drawing.trace.results).toEqual([{ state: { '1:r0': 1, '1:r1': 0 } }]);
  expect(printLink(linkOf(first))).toBe('');
});

test('play starts over, steps, and pauses at the end', async () => {
  const { actor, clock, after } = await open(exampleNamed('MP'));
  const steps = [(await after({ type: 'play' })).moment.steps];
  while (actor.getSnapshot().matches({ execution: { shown: { cursor: 'playing' } } })) {
    clock.increment(700);
    steps.push((await after()).moment.steps);
  }
  expect(steps).toEqual([0, 1, 2, 3, 4]);
});

test('a forbidden move names its rule, draws its cycle and changes nothing', async () => {
  const { after } = await open(exampleNamed('MP-release-acquire'));
  const before = await after(DRIVE, move(0), move(0), move(1));
  const { refusal, selection } = await after(move(1, 1));
  expect(selection).toEqual(before.selection);
  expect(refusal.trace.violation.rule).toBe('coherence');
  expect(refusal.figure.nodes.at(-1)).toMatchObject({ label: 'R data = 0', look: 'refused' });
  expect((await after(move(1))).drawing.trace.results).toEqual([{ state: { '1:r0': 1, '1:r1': 1 } }]);
});

test('a move that only a trial shows to be forbidden has its event on the cycle', async () => {
  const { after } = await open(exampleNamed('SB-seq-cst'));
  const { refusal } = await after(DRIVE, move(0), move(0), move(1), move(1, 1));
  expect(refusal.trace.violation.rule).toBe('scoped-sc');
  expect(refusal.figure.nodes.map(({ label, isBlamed }) => isBlamed && label)).toEqual([
    'W x = 1',
    'R y = 0',
    'W y = 1',
    'R x = 0',
  ]);
});

test('a witness can be left at any step, and the link holds the new execution', async () => {
  const { after } = await open(exampleNamed('MP'));
  const driven = await after({ type: 'step', by: -1 }, move(1));
  expect(driven.drawing.trace.results).toEqual([{ state: { '1:r0': 1, '1:r1': 1 } }]);
  const { first } = await open(exampleNamed('MP'), printLink(linkOf(driven)));
  expect(first.drawing.trace).toEqual(driven.drawing.trace);
});

test('a change of the model or the SVM level checks again', async () => {
  const litmus = await open(exampleNamed('MP'));
  expect((await litmus.after({ type: 'change', changes: { model: 'sc' } })).report.outcomes).toHaveLength(3);
  const host = await open(pipe);
  const { report } = await host.after({ type: 'change', changes: { svm: 'coarse' } });
  expect(report.outcomes.map(({ stdout }) => stdout)).toEqual(['no fine-grained SVM\n']);
});

test('an edit drops the old result at once; a file that the page lacks is an error, not a missing file', async () => {
  const { actor, clock, after } = await open(pipe);
  actor.send({ type: 'edit', file: 'pipe.c', text: pipe.sources[0].text.replace('pipe.cl', 'other.cl') });
  expect(actor.getSnapshot().context.report).toBeUndefined();
  clock.increment(500);
  expect((await after()).failure.message).toMatch(/this page does not hold 'other.cl'/);
});

test("a link's token for another source is refused with the reason", async () => {
  const { after } = await open(exampleNamed('MP'));
  const fragment = printLink(linkOf(await after({ type: 'step', by: -1 })));
  const { first } = await open(exampleNamed('SB'), fragment);
  expect(first.notice).toMatch(/the source has changed/);
  expect(first.drawing.trace.file).toBe('SB');
});
