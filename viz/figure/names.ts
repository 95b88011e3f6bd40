/** A report names things in whole phrases, such as "the map of the SVM allocation data". A picture has less room. */
import { shortened, visible } from '../words.js';

const LONGEST = 28;

const ABRIDGEMENTS: readonly (readonly [RegExp, string])[] = [
  [/the (?:SVM allocation|buffer|pipe|user event) (?!from )/g, ''],
  [/the block allocated for (\S+) at line \d+/g, '$1'],
  [/the block allocated at line (\d+)/g, 'heap@$1'],
  [/the SVM allocation from \S+:(\d+)/g, 'svm@$1'],
  [/the (buffer|pipe|user event) from \S+:(\d+)/g, '$1@$2'],
  [/^the queue from .*/, 'queue'],
  [/^the queue (\w*queue\w*)$/i, '$1'],
  [/bytes (\d+) to (\d+) of (\S+)/g, '$3+$1..$2'],
  [/byte (\d+) of (\S+)/g, '$2+$1'],
  [/^the (map|unmap|read|write|copy|fill|free) (?:of|to) /, '$1 '],
  [/^(\w+_pipe) at index (\d+)/, '$1 [$2]'],
  [/(^|^[RWU] )(?:the|a) (?!=)/, '$1'],
];

export function abridged(name: string): string {
  return fitted(ABRIDGEMENTS.reduce((text, [long, short]) => text.replace(long, short), name));
}

export function fitted(text: string): string {
  return shortened(visible(text), LONGEST);
}

export function isPipeCount(location = ''): boolean {
  return location.startsWith('packets reserved in ');
}
