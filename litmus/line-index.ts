import type { Site, SourceFile } from '../core/lang/source.js';

/** Gives the site of each offset of a file. */
export function lineIndex({ name, text }: SourceFile): (offset: number) => Site {
  const starts = [0];
  for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text);) starts.push(lineEnd.lastIndex);
  return (offset) => {
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: name, line: low + 1, column: offset - starts[low] + 1 };
  };
}
