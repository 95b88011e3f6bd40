import type { Site, SourceFile } from '../core/lang/source.js';

/** Gives the site of each offset of a file. */
export function lineIndex({ name, text }: SourceFile): (offset: number) => Site {
  const starts = [0];
  for (const end of text.matchAll(/\r\n?|\n/g)) starts.push(end.index + end[0].length);
  return (offset) => {
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: name, line: low + 1, column: offset - starts[low] + 1 };
  };
}
