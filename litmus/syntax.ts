import type { Site } from '../core/lang/source.js';
import type { Region } from '../core/model/vocabulary.js';
import type { AddressTerm, ElementName, Name, NumberTerm, Proposition } from './proposition.js';

/** The version of our additions to the format, which a test may state as `Fenceline=1`. */
export const LITMUS_FORMAT_VERSION = 1;

/** A piece of C. Its `(* *)` comments are blanked, so it is as long as it is in the file. */
export interface Code {
  readonly text: string;
  readonly offset: number;
}

/** A name stands for the initial value of that location. */
export type InitialValue = NumberTerm | AddressTerm | ElementName;

/** An entry of the initial state. */
export interface Declaration {
  readonly name: string;
  readonly site: Site;
  /** Present for a register. */
  readonly thread?: number;
  /** As in `volatile unsigned int *`. */
  readonly type?: string;
  /** Present for an array. */
  readonly length?: number;
  /** Empty means zeros. */
  readonly values: readonly InitialValue[];
}

/** A command queue, which the initial state declares as `queue q@dev 1`. */
export interface QueueDeclaration {
  readonly name: string;
  readonly site: Site;
  readonly device: number;
  readonly isOutOfOrder: boolean;
}

/** As the file numbers them: each device counts its own work-groups. */
export interface Place {
  readonly device: number | 'host';
  /** Absent for a host thread, and for a work-item that is alone in its work-group. */
  readonly group?: number;
  /** How many copies of a repeated thread fill a work-group before the next one starts. */
  readonly groupSize?: number;
}

export interface Thread {
  /** The 0 of `P0`. The copies of a repeated thread take this number and those after it. */
  readonly number: number;
  /** Present for a repeated thread. */
  readonly copies?: number;
  readonly place: Place;
  /** Where its name stands. */
  readonly site: Site;
  readonly offset: number;
  /** The names of its pointer parameters. */
  readonly locations: readonly string[];
  /** The parameter list and the body. */
  readonly code: Code;
}

export type Quantifier = 'exists' | '~exists' | 'forall';

export interface LitmusTest {
  readonly dialect: 'opencl' | 'c';
  readonly name: string;
  readonly site: Site;
  readonly description?: string;
  /** The `Key=value` lines under the header. */
  readonly info: readonly { readonly key: string; readonly value: string }[];
  /** The `Define=` lines, overridden by the caller's `-D`. */
  readonly defines: ReadonlyMap<string, string>;
  readonly initial: readonly Declaration[];
  readonly queues: readonly QueueDeclaration[];
  /** Preprocessor lines and functions between the threads. */
  readonly helpers: readonly Code[];
  readonly threads: readonly Thread[];
  readonly regions: readonly { readonly name: string; readonly region: Region; readonly site: Site }[];
  /** The names in `locations [...]`. */
  readonly listed: readonly Name[];
  readonly filter?: { readonly proposition: Proposition; readonly site: Site };
  readonly condition?: {
    readonly quantifier: Quantifier;
    readonly proposition: Proposition;
    readonly site: Site;
  };
}

/** C text with its comments, and the insides of its strings, turned to spaces. */
export function withoutComments(code: string): string {
  if (!/[/"']/.test(code)) return code;
  const skipped = /\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\\r\n])*"?|'\\?.'/g;
  return code.replace(skipped, (text) => ' '.repeat(text.length));
}

export function wordsIn(code: string): string[] {
  return withoutComments(code).match(/[A-Za-z_]\w*/g) ?? [];
}
