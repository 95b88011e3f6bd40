import { InputError, type Site, type SourceFile } from '../../core/lang/source.js';
import { decode } from './decode.js';
import { readBytes } from './read.js';

/** The texts that the check of one input has read, kept so that its report can quote them. */
export class Sources {
  private readonly files = new Map<string, { text: string; lines?: string[] }>();

  add(name: string, text: string): SourceFile {
    this.files.set(name, { text });
    return { name, text };
  }

  /** Reads a test or a program that the user has named. */
  readCode(path: string): SourceFile {
    const { text } = decode(readBytes(path));
    if (text.trim() === '')
      throw new InputError('the file is empty; "fenceline show MP" prints a litmus test to start from');
    return this.add(path, text);
  }

  lineAt({ file, line }: Site): string | undefined {
    const source = this.files.get(file);
    return source && (source.lines ??= source.text.split('\n'))[line - 1];
  }

  forget(): void {
    this.files.clear();
  }
}
