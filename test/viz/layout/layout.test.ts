import { expect, test } from 'vitest';
import { exampleNamed, exampleNames } from '../../../viz/examples.js';
import { bottom, overlap, right } from '../../../viz/layout/geometry.js';
import { layOut } from '../../../viz/layout/layout.js';
import { UNMAPPED_READ, crowded, pipe, program, witnessOf, witnessesOf } from '../projects.js';
import { faultsOf, measure } from './faults.js';

const pictureOf = ({ figure, trace }, hidden = []) => layOut(figure, trace, hidden, measure);

/** The lanes that hold a node, from the outermost. */
function lanesOf({ lanes, nodes }, label) {
  const { box } = nodes.find((node) => node.label === label);
  return lanes.filter((lane) => overlap(lane.box, box)).map((lane) => lane.label);
}

test('in every witness of every example, nothing overlaps and no edge passes under a node', () => {
  const projects = [
    ...exampleNames().map((name) => exampleNamed(name)),
    pipe,
    program(UNMAPPED_READ),
    crowded(9),
  ];
  for (const project of projects) {
    const witnesses = witnessesOf(project);
    expect(witnesses).not.toEqual([]);
    for (const witness of witnesses)
      expect(faultsOf(pictureOf(witness)), project.sources[0].name).toEqual([]);
  }
});

test('the geometric check sees an edge under a node, and a label on one', () => {
  const picture = pictureOf(witnessOf(exampleNamed('MP')));
  const [{ box }] = picture.nodes;
  const edge = { ...picture.edges[0], points: [box, { x: right(box), y: bottom(box) }], labelBox: box };
  expect(faultsOf({ ...picture, edges: [edge] })).toEqual([
    'po overlaps W data = 1',
    'po from W data = 1 to W flag = 1 passes under W data = 1',
  ]);
});

test('lanes nest as the hardware does', () => {
  const counter = pictureOf(witnessOf(exampleNamed('MP-host')));
  expect(counter.lanes.map(({ kind }) => kind)).toEqual(['host', 'thread', 'device', 'group', 'thread']);
  const picture = pictureOf(witnessOf(pipe));
  expect(lanesOf(picture, 'clFinish')).toEqual(['host', 'main']);
  expect(lanesOf(picture, 'kernel produce')).toEqual(['device 0', 'queue first', 'commands']);
  expect(lanesOf(picture, 'W out[0] = 2')).toEqual([
    'device 0',
    'queue second',
    'kernel consume',
    'work-group 0',
    'work-item 0',
  ]);
});

test('a mapped interval holds the accesses inside the map, and not the one after it', () => {
  const { mappings, nodes } = pictureOf(witnessOf(program(UNMAPPED_READ)));
  expect(mappings.map(({ label }) => label)).toEqual(['data mapped for writing']);
  const [{ box: bar }] = mappings;
  const isInside = ({ box }) => bar.y <= box.y && bottom(box) <= bottom(bar);
  const accesses = nodes.filter(({ thread, look }) => thread === 0 && (look === 'read' || look === 'write'));
  expect(accesses.filter(isInside).map(({ label }) => label)).toEqual(['W data[0] = 1', 'W data[1] = 2']);
  expect(accesses.find(({ isBlamed }) => isBlamed).box.y).toBeGreaterThan(bottom(bar));
});

test('the members of a barrier share a row', () => {
  const { nodes } = pictureOf(witnessOf(exampleNamed('barrier')));
  expect(nodes.filter(({ label }) => label === 'barrier').map(({ row }) => row)).toEqual([1, 1]);
});
