import { expect, test } from 'vitest';
import { contextAt } from '../../../viz/state/context.js';
import { parseLink, printLink } from '../../../viz/state/link.js';

const STATE = {
  example: 'SB',
  edits: [['SB', 'ünï 😀 </script>\n']],
  model: 'rc11',
  causality: 'strict',
  svm: 'fine',
  selection: { kind: 'driven', token: '1.abc.AB' },
  cursor: 3,
  hidden: ['po', 'hb'],
  opened: ['events 7'],
};

test('a link of version 1 keeps its meaning', () => {
  expect(
    parseLink(
      'v1.JY5NCsIwEIWvUt66KMWFEETQK7isXdRkpEPbpCRpUUrBY7jzCF7AXS_kEZziang_8_FG0K1su4agcDoiBRmOASrP_3L-2PmdfF_PR7JbB-25i_uzRVGkaJ2hRt68zjJp6rIPZcPxLlaInnUUMwytyCtbWgQ1pCM7CzWiZmskMp4HshJGV8tVyFblRa8OR0yC7H1wHmqTomJjljxH56RdXSALXEeWhJKDBBJDskUx_QA',
    ),
  ).toEqual(STATE);
});

test('a link gives back its state, and no state gives no link', () => {
  expect(printLink(STATE)).toMatch(/^v1\.[\w-]+$/);
  expect(parseLink(printLink(STATE))).toEqual(STATE);
  expect(printLink({ model: undefined })).toBe('');
});

test.each([
  ['v2.AAAA', /format version 2/],
  ['top', /damaged/],
  [printLink(STATE).slice(0, 60), /damaged/],
  [printLink({ model: 'tso' }), /damaged/],
  [printLink({ cursor: -1 }), /damaged/],
  [printLink({ edits: [['MP']] }), /damaged/],
  [printLink({ selection: {} }), /damaged/],
  [printLink({ example: '__proto__' }), /needs the example '__proto__'/],
  [printLink({ edits: [['other.c', '']] }), /changes 'other.c'/],
])('%s is refused with the reason, and the page shows its own input', (fragment, reason) => {
  const { notice, project } = contextAt({}, fragment);
  expect(notice).toMatch(reason);
  expect(project.sources[0].name).toBe('MP');
});
