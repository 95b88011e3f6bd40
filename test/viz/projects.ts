import { readFileSync } from 'node:fs';
import { Inspector } from '../../viz/engine/inspector.js';
import { search } from '../../viz/engine/search.js';
import { exampleNamed } from '../../viz/examples.js';
import { projectOf } from '../../viz/project.js';
import { drawingOf } from '../../viz/state/context.js';
import { mostTelling, ofFinding, ofOutcome } from '../../viz/state/selection.js';

const HOST_PROGRAM = exampleNamed('host-program.c').sources[0].text;

export const pipeFiles = Object.fromEntries(
  ['pipe.c', 'launch.h', 'pipe.cl'].map((name) => [name, readFileSync(`test/viz/programs/${name}`, 'utf8')]),
);

export const pipe = {
  ...projectOf({ name: 'pipe.c', text: '' }, 'c', {}),
  sources: Object.entries(pipeFiles).map(([name, text]) => ({ name, text })),
};

/** The playground's program, reading its results without a map. */
export const UNMAPPED_READ = HOST_PROGRAM.replace(
  /clEnqueueSVMMap.*CL_MAP_READ.*/,
  'clFinish(queue);',
).replace(/(printf.*\n).*\n.*\n/, '$1');

export function program(text) {
  return projectOf({ name: 'program.c', text }, 'c', {});
}

/** The playground's program with this many work-items, of which the last writes to the first's element. */
export function crowded(count) {
  return program(
    HOST_PROGRAM.replace('count = 2', `count = ${count}`).replace(
      'data[get_global_id(0)] *= 2',
      `data[get_global_id(0) % ${count - 1}] = 2`,
    ),
  );
}

export function reportOf(project) {
  let last;
  search(project, (news) => (last = news.report));
  return last;
}

export function witnessOf(project, opened = []) {
  const selection = mostTelling(reportOf(project));
  return drawingOf(new Inspector(project).trace(selection), { selection, opened });
}

/** One for each row of the table. */
export function witnessesOf(project) {
  const { findings, outcomes } = reportOf(project);
  const inspector = new Inspector(project);
  return [...findings.map(ofFinding), ...outcomes.map(ofOutcome)].map((selection) =>
    drawingOf(inspector.trace(selection), { selection, opened: [] }),
  );
}
