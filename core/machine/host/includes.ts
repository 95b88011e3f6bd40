import type { SourceFile } from '../../lang/source.js';
import { texts as libcHeaders } from '../include.generated.js';
import { folderOf, pathIn, type Disk } from './files.js';

/** Finds the headers of a host program. */
export class Includes {
  /** The user's own. */
  readonly used = new Set<SourceFile>();

  constructor(
    private readonly disk: Disk,
    private readonly folders: readonly string[],
    private readonly openClHeaders: ReadonlyMap<string, string>,
  ) {}

  /**
   * A name in quotes is looked for beside the file that has it. Ours come before those of the `-I` folders,
   * and a vendor's `CL/cl.h` is never used, since the simulator relies on its own types.
   */
  readonly find = (name: string, from: string, isAngled: boolean): SourceFile | undefined => {
    const openCl = this.openClHeaders.get(name);
    const beside =
      isAngled || openCl || from.startsWith('<') ? undefined : this.first([folderOf(from)], name);
    const text = beside ? undefined : (openCl ?? libcHeaders.get(name));
    if (text !== undefined) return { name: `<${name}>`, text };
    return beside ?? this.first(this.folders, name);
  };

  private first(folders: readonly string[], name: string): SourceFile | undefined {
    for (const folder of folders) {
      const file = this.disk.source(pathIn(folder, name));
      if (file === undefined) continue;
      this.used.add(file);
      return file;
    }
    return undefined;
  }
}
