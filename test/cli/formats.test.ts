import { readFileSync } from 'node:fs';
import { DOMParser, onWarningStopParsing } from '@xmldom/xmldom';
import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { findRule, rules } from '../../specs/catalogue/index.js';
import { checkAsJson, folderWith, run } from './command.js';
import { launcher, program } from './inputs.js';

const FILES = {
  'a <&"é.c': program('printf("]]></failure>\\x1b\\xef\\xbf\\xbf");'),
  'src dir/race.c': launcher('2'),
  'src dir/k.cl': 'kernel void k(global int *a) {\n  *a = get_global_id(0);\n}',
  'cut.litmus': 'C cut {} P0 (atomic_int* x) { for (int i = 0; ; i++) atomic_store(x, i); }',
  'bad.c': '#include "bad.h"\nint main() {}',
  'bad.h': '\n  int {x};',
};
const INPUTS = [
  'a <&"é.c',
  'src dir/race.c',
  'MP-release-only',
  'shared-counter-load-store',
  'cut.litmus',
  'bad.c',
];
const ARGS = ['-DN=1', '--unroll', '5', ...INPUTS];

it('writes JSON that its schema describes in full', () => {
  const schema = readFileSync('schema/report.schema.json', 'utf8');
  // The published schema is open to later fields. Closed, it shows any that it forgets.
  const closed = JSON.parse(schema, (_, value) =>
    value?.type === 'object' && value.properties ? { ...value, additionalProperties: false } : value,
  );
  const validate = new Ajv({ strictTypes: true }).compile(closed);
  const reports = [
    ...checkAsJson(ARGS, folderWith(FILES)).reports,
    ...checkAsJson(['LB-thin-air', '--random', '20']).reports,
  ];
  expect(reports.map((report) => validate(report) || validate.errors)).toEqual(Array(7).fill(true));
  expect(validate({ ...reports[0], complete: 'yes' })).toBe(false);
  expect(validate({ ...reports[0], outcomes: [{ causality: 'strict', count: 1 }] })).toBe(false);
});

it('writes a JUnit test case for each input', () => {
  const { status, stdout } = run(['check', '--format', 'junit', ...ARGS], folderWith(FILES));
  const document = new DOMParser({ onError: onWarningStopParsing }).parseFromString(stdout, 'text/xml');
  const suite = document.getElementsByTagName('testsuite')[0];
  const cases = [...suite.getElementsByTagName('testcase')];
  const children = cases.map((element) => element.getElementsByTagName('*')[0]);
  expect(status).toBe(2);
  expect(['tests', 'failures', 'errors'].map((name) => suite.getAttribute(name))).toEqual(['6', '3', '2']);
  expect(cases.map((element) => element.getAttribute('name'))).toEqual(INPUTS);
  expect(children.map((child) => [child.tagName, child.getAttribute('type')])).toEqual([
    ['system-out', null],
    ['failure', 'data-race'],
    ['failure', 'data-race'],
    ['failure', 'claim'],
    ['error', 'incomplete'],
    ['error', 'bad-input'],
  ]);
  expect(children[0].textContent).toContain(']]></failure>\\u001b\\uffff');
  expect(children[1].textContent).toContain('*a = get_global_id(0);');
});

it('writes SARIF with both sites of a finding, and its rule', () => {
  const log = JSON.parse(run(['check', '--format', 'sarif', ...ARGS], folderWith(FILES)).stdout);
  const [{ tool, results, invocations }] = log.runs;
  const place = ({ physicalLocation: { artifactLocation, region } }) =>
    `${artifactLocation.uri}:${region.startLine}`;
  expect(log.version).toBe('2.1.0');
  expect(results.map((it) => [...it.locations, ...(it.relatedLocations ?? [])].map(place))).toEqual([
    ['src%20dir/k.cl:2', 'src%20dir/k.cl:2'],
    ['MP-release-only:8', 'MP-release-only:15'],
    ['shared-counter-load-store:1'],
  ]);
  expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual(
    results.map((it) => it.ruleId),
  );
  expect(tool.driver.rules[results[1].ruleIndex].fullDescription.text).toBe(findRule('data-race').text);
  expect(results[1].message.text).toContain('[P1: plain read of data](1)');
  const errors = invocations[0].toolExecutionNotifications.filter(({ level }) => level === 'error');
  expect(invocations[0].executionSuccessful).toBe(false);
  expect(errors.map(({ locations }) => place(locations[0]))).toEqual(['cut.litmus:1', 'bad.h:2']);
  expect(errors[1].message.text).toContain('{{');
  expect(results.map((it) => it.analysisTarget?.uri)).toEqual(['src%20dir/race.c', undefined, undefined]);
  expect(results[0].locations[0].physicalLocation.region).toMatchObject({ endLine: 2, endColumn: 25 });
  expect(results.some((it) => 'suppressions' in it)).toBe(false);
});

it('says of every SARIF result whether it is suppressed, once one is', () => {
  const folder = folderWith({});
  run(['check', 'MP-release-only', '--record', 'record.json'], folder);
  const { stdout } = run(
    ['check', 'MP-release-only', 'SB', '--expect', 'record.json', '--format', 'sarif'],
    folder,
  );
  expect(JSON.parse(stdout).runs[0].results).toMatchObject([
    { ruleId: 'data-race', suppressions: [{ kind: 'external' }] },
    { ruleId: 'recorded-outcomes', suppressions: [] },
  ]);
});

it('keeps the text of each rule within what code scanning takes', () => {
  expect(Math.max(...rules.map(({ text }) => text.length))).toBeLessThanOrEqual(1024);
});
