import { expect } from 'vitest';
import { InputError } from '../../core/lang/source.js';
import { compileLitmus } from '../../litmus/compile.js';
import { parseLitmus } from '../../litmus/parse.js';

export function parse(text, defines = {}) {
  return parseLitmus({ name: 'test.litmus', text }, new Map(Object.entries(defines)));
}

export function compile(text, defines = {}) {
  return compileLitmus(parse(text, defines), { name: 'test.litmus', text });
}

/** Expects an error at the `§` of the text. */
export function expectErrorAtMark(read, marked, message) {
  const lines = marked.slice(0, marked.indexOf('§')).split('\n');
  let error;
  try {
    read(marked.replace('§', ''));
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
  expect(error.site).toEqual({ file: 'test.litmus', line: lines.length, column: lines.at(-1).length + 1 });
}
