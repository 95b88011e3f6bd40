import fc from 'fast-check';
import { expect, it } from 'vitest';
import { acyclic, irreflexive, Relation, seq, union } from '../../specs/reference/relation.js';

// Wide enough for a row to span words.
const SIZE = 70;
const nodes = Array.from({ length: SIZE }, (_, i) => i);
const relations = fc
  .array(fc.tuple(fc.nat(SIZE - 1), fc.nat(SIZE - 1)), { maxLength: 120, size: 'max' })
  .map((pairs) => Relation.of(SIZE, pairs));
const pairsWhere = (holds) => nodes.flatMap((a) => nodes.filter((b) => holds(a, b)).map((b) => [a, b]));

function reachable(relation, start) {
  const found = new Set(nodes.filter((next) => relation.has(start, next)));
  for (const node of found) for (const next of nodes) if (relation.has(node, next)) found.add(next);
  return found;
}

it('gives each operator its textbook meaning', () => {
  const property = fc.property(relations, relations, (r, s) => {
    const reach = nodes.map((node) => reachable(r, node));
    expect(union(r, s).pairs()).toEqual(pairsWhere((a, b) => r.has(a, b) || s.has(a, b)));
    expect(r.and(s).pairs()).toEqual(pairsWhere((a, b) => r.has(a, b) && s.has(a, b)));
    expect(r.minus(s).pairs()).toEqual(pairsWhere((a, b) => r.has(a, b) && !s.has(a, b)));
    expect(r.inverse().pairs()).toEqual(pairsWhere((a, b) => r.has(b, a)));
    expect(seq(r, s).pairs()).toEqual(pairsWhere((a, b) => nodes.some((m) => r.has(a, m) && s.has(m, b))));
    expect(r.plus().pairs()).toEqual(pairsWhere((a, b) => reach[a].has(b)));
    expect(r.star().pairs()).toEqual(pairsWhere((a, b) => a === b || reach[a].has(b)));
    expect(irreflexive(r)).toBe(nodes.every((a) => !r.has(a, a)));
    expect(acyclic(r)).toBe(nodes.every((a) => !reach[a].has(a)));
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});
