import { loadProgram, type Files } from '../../core/check-program.js';
import type { Subject } from '../../core/explore/subject.js';
import { UnsupportedError } from '../../core/lang/source.js';
import { encodeUtf8, decodeUtf8, toBytes } from '../../core/machine/libc/strings.js';
import { loadLitmus } from '../../litmus/check.js';
import type { Project } from '../project.js';

export function loadProject(project: Project, files = filesOf(project)): Subject {
  const { language, sources, options } = project;
  const defines = new Map(options.defines);
  if (language === 'litmus') return loadLitmus(sources[0], { ...options, defines });
  const link = options.link?.map((name) => sources.find((source) => source.name === name)!);
  const stdin = options.stdin === undefined ? undefined : toBytes(options.stdin);
  return loadProgram(sources[0], { ...options, defines, link, stdin, files });
}

function filesOf({ sources, data, absent }: Project): Files {
  const texts = new Map(sources.map(({ name, text }) => [name, text]));
  const bytes = new Map(data.map(({ name, text }) => [name, text]));
  // To pass off a file that the page lacks as one that does not exist would change what the program does.
  const lacking = (path: string): undefined => {
    if (absent.includes(path)) return undefined;
    throw new UnsupportedError(
      `this page does not hold '${path}'; it has only the files that the program read when "fenceline view" made it`,
    );
  };
  return {
    readText: (path) => texts.get(path) ?? (bytes.has(path) ? decodeUtf8(bytes.get(path)!) : lacking(path)),
    readBytes: (path) => {
      const content = bytes.get(path) ?? (texts.has(path) ? encodeUtf8(texts.get(path)!) : lacking(path));
      return content === undefined ? undefined : toBytes(content);
    },
  };
}
