import { realpathSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { InputError, UnsupportedError } from '../../core/lang/source.js';
import type { Files } from '../../core/machine/host/files.js';
import { readBytes } from './read.js';
import type { Sources } from './sources.js';

/** What a checked program may read: plain files under some folders, once symbolic links are resolved. */
export class Sandbox implements Files {
  private readonly roots: readonly string[];

  constructor(
    folders: readonly string[],
    private readonly sources: Sources,
  ) {
    this.roots = folders
      .flatMap((folder) => realPath(folder) ?? [])
      .map((root) => (root.endsWith(sep) ? root : root + sep));
  }

  readText(path: string): string | undefined {
    const content = this.guarded(path, (real) => this.sources.read(path, real).text);
    this.sources.onReading?.({ path, form: 'text', content });
    return content;
  }

  readBytes(path: string): Uint8Array | undefined {
    const content = this.guarded(path, readBytes);
    this.sources.onReading?.({ path, form: 'bytes', content });
    return content;
  }

  /** A refusal is ours, and must not look to the program like a missing file or a failed build. */
  private guarded<Content>(path: string, read: (real: string) => Content): Content | undefined {
    const real = realPath(path);
    if (real === undefined) return undefined;
    const stats = statSync(real);
    if (stats.isDirectory()) return undefined;
    if (!this.roots.some((root) => real.startsWith(root)))
      throw new UnsupportedError(
        `'${path}' is outside the folders that a checked program may read: the working directory, those of its sources and those of -I; add its folder with -I`,
      );
    if (!stats.isFile())
      throw new UnsupportedError(`'${path}' is a device, pipe or socket; a checked program reads only files`);
    try {
      return read(real);
    } catch (error) {
      throw error instanceof InputError ? new UnsupportedError(error.message) : error;
    }
  }
}

function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}
