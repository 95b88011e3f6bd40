import { run } from './process.js';

export interface Peer {
  readonly name: string;
  readonly command: string;
  /** Undefined when it is missing. */
  readonly version: string | undefined;
}

function find(name: string, command: string, flag: string): Peer {
  const { stdout, stderr, status } = run([command, flag]);
  const version =
    status === null ? undefined : (/\d+(\.\d+)+/.exec(stdout + stderr)?.[0] ?? 'of unknown version');
  return { name, command, version };
}

export const GENMC = find('GenMC', process.env.GENMC ?? 'genmc', '--version');
export const HERD7 = find('herd7', process.env.HERD7 ?? 'herd7', '-version');
export const OCLGRIND = find('Oclgrind', 'oclgrind', '--version');
export const NODE = find('Node', process.execPath, '--version');
