import { describe, expect, test, vi } from 'vitest';
import { costOf } from '../../../core/fix/cheapest.js';
import { startFix } from '../../../core/fix/fix.js';
import { hasFault } from '../../../core/fix/judges.js';
import { isWithin, levelNamed } from '../../../core/fix/levels.js';
import { panelOf } from '../../../core/fix/spots.js';
import { editedTexts } from '../../../core/fix/trials.js';
import { askLitmus } from '../../../litmus/explain.js';
import { litmusWorkbench } from '../../../litmus/fix.js';
import { finished } from '../../searching.js';
import { SAMPLES, builtIn, generated, reportOf } from '../explain/checking.js';
import { fixLitmus, twoThreads } from './fixing.js';

vi.setConfig({ testTimeout: 600_000 });

const publish = (store, load, more = {}) =>
  twoThreads(`*data = 1; ${store};`, `if (${load}) r0 = *data;`, more);
const STORE = 'atomic_store_explicit(flag, 1, memory_order_relaxed)';
const LOAD = 'atomic_load_explicit(flag, memory_order_relaxed)';

describe('fix', () => {
  test.each([
    ['MP-release-only', ['acquire']],
    ['MP-mixed-scopes', ['device']],
    ['MP-work-group-apart', ['device', 'device']],
    ['MP-two-devices-device-scope', ['all_svm_devices', 'all_svm_devices']],
    ['barrier-wrong-flag', ['local and global', 'local and global']],
    ['svm-atomics-fine', ['fine-grained with atomics']],
    ['spin-lock-relaxed', ['acquire', 'release']],
  ])('mends %s', (name, levels) => {
    const { verdict, changes, isBest, report } = fixLitmus(builtIn(name));
    expect([verdict, isBest, report.complete]).toEqual(['changed', true, true]);
    expect(changes.map((change) => change.replace(/^\d+ /, ''))).toEqual(levels);
  });

  test('removes an outcome with no more than it needs', () => {
    expect(fixLitmus(builtIn('MP'), { outcome: '1:r0=1 /\\ 1:r1=0' }).changes).toEqual([
      '9 release',
      '13 acquire',
    ]);
    expect(fixLitmus(builtIn('SB'), { outcome: '0:r0=0 /\\ 1:r0=0' }).text.match(/seq_cst/g)).toHaveLength(4);
  });

  test('spells out the scope of a call that has none', () => {
    const { text } = fixLitmus(
      publish('atomic_store(flag, 1)', 'atomic_load( flag /* ) */ )', { second: 'wg 0, dev 1' }),
    );
    expect(text).toContain(
      'atomic_store_explicit(flag, 1, memory_order_seq_cst, memory_scope_all_svm_devices)',
    );
    expect(text).toContain(
      'atomic_load_explicit( flag, memory_order_seq_cst, memory_scope_all_svm_devices /* ) */ )',
    );
  });

  test('changes a macro where it is defined, unless its uses need different values', () => {
    const scoped = publish(
      'atomic_store_explicit(flag, 1, memory_order_release, SCOPE)',
      'atomic_load_explicit(flag, memory_order_acquire, SCOPE)',
      { head: '\n#define SCOPE (memory_scope_work_group)' },
    );
    expect(fixLitmus(scoped).text).toBe(scoped.replace('work_group', 'device'));
    const ordered = publish('atomic_store_explicit(flag, 1, ORDER)', 'atomic_load_explicit(flag, ORDER)', {
      head: '\n#define ORDER memory_order_relaxed',
    });
    expect(fixLitmus(ordered).text).toBe(
      ordered
        .replace('1, ORDER', '1, memory_order_release')
        .replace('flag, ORDER', 'flag, memory_order_acquire'),
    );
  });

  test('changes the use of a macro that the command line defines', () => {
    const source = publish('atomic_store_explicit(flag, 1, ORDER)', 'atomic_load(flag)');
    expect(fixLitmus(source, { defines: new Map([['ORDER', 'memory_order_relaxed']]) }).text).toContain(
      '1, memory_order_release)',
    );
  });

  test('leaves comments alone', () => {
    const source = publish(`/* ${STORE} */ (* ${STORE} *) ${STORE}`, LOAD);
    expect(fixLitmus(source).text).toContain(
      `/* ${STORE} */ (* ${STORE} *) ${STORE.replace('relaxed', 'release')}`,
    );
  });

  test('never leaves a failure order stronger than the success order', () => {
    const exchange =
      'atomic_compare_exchange_strong_explicit(flag, &e, 2, memory_order_relaxed, memory_order_relaxed)';
    const source = twoThreads(
      '*data = 1; atomic_store(flag, 1);',
      `int e = 0; if (!${exchange}) r0 = *data;`,
    );
    expect(fixLitmus(source).changes).toEqual(['4 acquire', '4 acquire']);
  });

  test('gives the cure when nothing helps', () => {
    const { verdict, edits, remaining } = fixLitmus(builtIn('shared-counter-plain'));
    expect([verdict, edits]).toEqual(['no-fix', []]);
    expect(remaining[0].cure).toMatch(/atomic/);
    expect(fixLitmus(builtIn('MP'), { outcome: '1:r0=0' })).toMatchObject({
      verdict: 'no-fix',
      remaining: [],
    });
  });

  test('claims nothing after an incomplete check', () => {
    const counting = twoThreads(`*data = 1; ${STORE};`, `int n = 0; while (!${LOAD}) n++; r0 = *data + n;`);
    const { verdict, edits, report } = fixLitmus(counting, { unroll: 2 });
    expect([verdict, edits, report.incomplete[0].reason]).toEqual(['undecided', [], 'unroll']);
    expect(fixLitmus(publish(STORE, LOAD), { timeout: 1e-9 }).verdict).not.toBe('no-fix');
    expect(() => fixLitmus(publish(STORE, LOAD), { random: 10 })).toThrow(/--random/);
  });

  test('past its limit it finds a change with no needless part, and does not call it the cheapest', () => {
    const load = 'atomic_load_explicit(flag, memory_order_relaxed, memory_scope_work_group)';
    expect(fixLitmus(publish(STORE, load), { mostChecks: 0 })).toMatchObject({
      changes: ['3 release', '4 acquire', '4 device'],
      isBest: false,
      report: { complete: true, findings: [] },
    });
  });

  test('on generated tests: every cheaper setting fails', () => {
    let compared = 0;
    for (const source of generated(SAMPLES / 2, 5)) {
      const bench = litmusWorkbench(source, {});
      const { verdict, changes } = finished(startFix(bench, {}));
      if (verdict !== 'changed') continue;
      const panel = panelOf(bench, 'opencl2', true);
      const weight = (aspect, name) => levelNamed(aspect, name).weight;
      const cost = changes.reduce(
        (sum, { aspect, from, to }) => sum + 2 + weight(aspect, to) - weight(aspect, from),
        0,
      );
      let cheaper = [panel.original];
      for (const [at, { levels, current }] of panel.knobs.entries()) {
        const raises = levels.filter((level) => level !== current && isWithin(current, level));
        const raised = cheaper.flatMap((setting) => raises.map((level) => setting.with(at, level)));
        cheaper = [...cheaper, ...raised.filter((setting) => costOf(panel, setting) < cost)].slice(
          0,
          2 * SAMPLES,
        );
      }
      for (const setting of cheaper.filter((it) => panel.isLegal(it))) {
        const { subject } = bench.load(editedTexts([source], panel.edits(setting)), 'opencl2');
        expect(hasFault(reportOf(subject), undefined), source.text).toBe('fails');
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(10);
  });

  test('on generated tests: a fix passes a fresh check, and where there is none the strongest text fails too', () => {
    const verdicts = new Set();
    for (const source of generated(SAMPLES / 2, 4)) {
      const weak = reportOf(askLitmus(source, {}).subject).outcomes.find((outcome) => outcome.weak);
      const outcome =
        weak &&
        Object.entries(weak.state)
          .map(([name, value]) => `${name}=${value}`)
          .join(' /\\ ');
      const fails = (text) => {
        const { subject, question } = askLitmus({ ...source, text }, {}, outcome);
        return hasFault(reportOf(subject), outcome && question) !== undefined;
      };
      const { verdict, text } = fixLitmus(source, { outcome });
      verdicts.add(verdict);
      if (verdict === 'changed') expect(fails(text), source.text).toBe(false);
      const strongest = source.text
        .replace(/memory_order_\w+/g, 'memory_order_seq_cst')
        .replace(/memory_scope_\w+/g, 'memory_scope_all_svm_devices')
        .replace(/CLK_\w+/g, 'CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE');
      if (verdict === 'no-fix') expect(fails(strongest), source.text).toBe(true);
    }
    expect([...verdicts]).toEqual(expect.arrayContaining(['changed', 'no-fix']));
  });
});

describe('weaken', () => {
  const weakened = (source, options = {}) => fixLitmus(source, { weaken: true, ...options });

  test('lowers implicit orders, and narrows equal scopes together', () => {
    const { text } = weakened(
      publish('atomic_store(flag, 1)', 'atomic_load(flag)', { second: 'wg 0, dev 0' }),
    );
    expect(text).toContain('atomic_store_explicit(flag, 1, memory_order_release, memory_scope_work_group)');
    expect(text).toContain('atomic_load_explicit(flag, memory_order_acquire, memory_scope_work_group)');
  });

  test('keeps what is needed', () => {
    expect(weakened(builtIn('SB-seq-cst')).verdict).toBe('unchanged');
  });

  test('leaves code that never runs', () => {
    const source = publish(
      'atomic_store(flag, 1); if (*data == 5) atomic_fetch_add(flag, 1)',
      'atomic_load(flag)',
    );
    expect(weakened(source).text).toContain(
      'memory_order_release); if (*data == 5) atomic_fetch_add(flag, 1)',
    );
  });

  test('adds no scope under a model without scopes', () => {
    const source = publish('atomic_store(flag, 1)', 'atomic_load(flag)');
    expect(weakened(source, { model: 'rc11' }).changes).toEqual(['3 release', '4 acquire']);
  });
});
