import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { litmusTests, orders, placements, printGeneratedTest } from '../../../litmus/generate/index.js';
import { referenceOf } from '../../../cli/fuzz/behaviour.js';

const sample = (seed, numRuns) =>
  fc.sample(litmusTests(), { seed, numRuns }).map((test) => printGeneratedTest(test));

describe('generated litmus tests', () => {
  const sources = sample(1, 300);

  it('depend on the seed alone', () => {
    expect(sample(1, 20)).toEqual(sources.slice(0, 20));
    expect(sample(2, 20)).not.toEqual(sources.slice(0, 20));
  });

  it('use the whole vocabulary', () => {
    const words = `relaxed acquire release acq_rel seq_cst scope_work_item scope_work_group scope_device
      scope_all_svm_devices @host local barrier( work_item_fence exchange_explicit fetch_add fetch_sub fetch_and
      fetch_or fetch_xor fetch_min fetch_max exchange_weak exchange_strong *x else x[1] while P0[2]`;
    const text = sources.join('');
    expect(words.split(/\s+/).filter((word) => !text.includes(word))).toEqual([]);
  });

  it('have no fault but a spin, and often show a race, a weak outcome or a cycle', () => {
    const results = sources.map((source) => referenceOf(source));
    expect(results.flatMap(({ faults }) => faults).filter((fault) => fault !== 'loop-bound')).toEqual([]);
    const raceFree = results.filter(({ races }) => races.length === 0);
    const showing = (holds) => raceFree.filter(({ outcomes }) => outcomes.some(holds)).length;
    expect(raceFree.length).toBeGreaterThan(150);
    expect(raceFree.length).toBeLessThan(270);
    expect(showing(({ weak }) => weak)).toBeGreaterThan(25);
    expect(showing(({ causality }) => causality === 'load-buffering')).toBeGreaterThan(5);
  });

  it('sometimes have a cycle of dependencies', () => {
    const isThinAir = (source) =>
      referenceOf(source).outcomes.some(({ causality }) => causality === 'thin-air');
    expect(
      sample(2, 2000)
        .filter((source) => !source.includes('while'))
        .some(isThinAir),
    ).toBe(true);
  });

  it.each([1, 2, 3])('shrink to a race of two accesses, shown as source (seed %i)', (seed) => {
    const raceFree = fc.property(
      litmusTests(),
      (test) => referenceOf(printGeneratedTest(test)).races.length === 0,
    );
    const [smallest] = fc.check(raceFree, { seed }).counterexample;
    expect(smallest.threads.flatMap(({ body, copies }) => new Array(copies).fill(body.length))).toEqual([
      1, 1,
    ]);
    expect(fc.stringify(smallest)).toContain(printGeneratedTest(smallest));
  });
});

describe('the small arbitraries', () => {
  const values = (arbitrary) => new Set(fc.sample(arbitrary, { seed: 1, numRuns: 100 }));

  it('give only the orders that an operation may have', () => {
    expect(values(orders('load'))).toEqual(new Set(['relaxed', 'acquire', 'seq_cst']));
    expect(values(orders('store'))).toEqual(new Set(['relaxed', 'release', 'seq_cst']));
  });

  it('place threads on the host unless told not to', () => {
    expect(values(placements().map(({ device }) => device))).toEqual(new Set([0, 1, 'host']));
    expect(values(placements({ host: false }).map(({ device }) => device))).toEqual(new Set([0, 1]));
  });
});
