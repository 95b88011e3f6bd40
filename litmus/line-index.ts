import { countUpTo, findLineStarts } from '../core/lang/preprocess/source-text.js';
import type { Site, SourceFile } from '../core/lang/source.js';

/** Gives the site of each offset of a file. */
export function lineIndex({ name, text }: SourceFile): (offset: number) => Site {
  const starts = findLineStarts(text);
  return (offset) => {
    const line = countUpTo(starts, offset);
    return { file: name, line, column: offset - starts[line - 1] + 1 };
  };
}
