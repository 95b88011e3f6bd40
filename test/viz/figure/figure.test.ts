import { expect, test } from 'vitest';
import { exampleNamed } from '../../../viz/examples.js';
import { abridged } from '../../../viz/figure/names.js';
import { shownEdges } from '../../../viz/figure/switches.js';
import { crowded, pipe, program, witnessOf } from '../projects.js';

function arrows({ figure, trace }, hidden = []) {
  const { nodes } = figure;
  return shownEdges(figure, trace, hidden)
    .map(({ from, to, label }) => `${nodes[from].label} -${label}-> ${nodes[to].label}`)
    .sort();
}

test('MP is the classic cycle', () => {
  expect(arrows(witnessOf(exampleNamed('MP')))).toEqual([
    'R data = 0 -init-> R data = 0',
    'R data = 0 -rb-> W data = 1',
    'R flag = 1 -po-> R data = 0',
    'W data = 1 -po-> W flag = 1',
    'W flag = 1 -rf-> R flag = 1',
  ]);
});

test('edges with the same ends share a line, and each has its switch', () => {
  const witness = witnessOf(exampleNamed('MP-release-acquire'));
  expect(arrows(witness, ['po'])).toEqual([
    'W data = 1 -rf, hb-> R data = 1',
    'W flag = 1 -sw, rf, hb-> R flag = 1',
  ]);
  expect(arrows(witness, ['po', 'rf', 'hb'])).toEqual(['W flag = 1 -sw-> R flag = 1']);
});

test('a race shows its two accesses and the missing edge, whatever is switched off', () => {
  const witness = witnessOf(exampleNamed('barrier-wrong-flag'));
  expect(witness.figure.nodes.filter(({ isBlamed }) => isBlamed).map(({ label }) => label)).toEqual([
    'W data = 1',
    'R data = 0',
  ]);
  expect(arrows(witness, ['po', 'rf', 'mo', 'rb', 'sw'])).toEqual(['W data = 1 -no hb-> R data = 0']);
});

test('of a thousand work-items the two that race stay open, and a click opens four more', () => {
  const project = crowded(1000);
  const openItems = ({ figure, trace }) => {
    const open = figure.nodes
      .filter(({ look }) => look !== 'folded')
      .map(({ thread }) => trace.threads[thread]);
    return [...new Set(open.flatMap(({ itemName }) => itemName ?? []))];
  };
  const witness = witnessOf(project);
  expect(openItems(witness)).toEqual(['work-item 0', 'work-item 999']);
  expect([...witness.figure.crowds.values()]).toEqual([998]);
  const { fold } = witness.figure.nodes.find(({ look }) => look === 'folded');
  expect(openItems(witnessOf(project, [fold]))).toHaveLength(6);
});

test('a long trace keeps its ends, and a folded stretch opens bit by bit', () => {
  const project = program(
    '#include <stdatomic.h>\natomic_int x;\nint main(void) { for (int i = 1; i <= 500; i++) atomic_store(&x, i); }',
  );
  const sizeOf = ({ figure }) => figure.nodes.find(({ fold }) => fold).size;
  const witness = witnessOf(project);
  const { nodes } = witness.figure;
  expect([nodes[0].label, nodes.at(-1).label, nodes.length, sizeOf(witness)]).toEqual([
    'W x = 1',
    'W x = 500',
    21,
    480,
  ]);
  expect(sizeOf(witnessOf(project, [nodes[10].fold]))).toBe(440);
});

test.each([
  ['the map of the SVM allocation data', 'map data'],
  ['R bytes 4 to 7 of the buffer out = 1', 'R out+4..7 = 1'],
  ['W the block allocated at line 9', 'W heap@9'],
  ['W a = 1', 'W a = 1'],
  ['W the = 1', 'W the = 1'],
])('%s is abridged to %s', (name, short) => expect(abridged(name)).toBe(short));

test('packets flow through a pipe in the order of their reservations', () => {
  expect(arrows(witnessOf(pipe), ['po', 'sw', 'hb'])).toEqual([
    'write_pipe: 1 -rf-> read_pipe: 1',
    'write_pipe: 2 -mo-> write_pipe: 1',
    'write_pipe: 2 -rf-> read_pipe: 2',
  ]);
});
