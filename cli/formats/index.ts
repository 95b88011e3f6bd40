import type { Report } from '../../core/explore/report.js';
import type { InputError } from '../../core/lang/source.js';
import type { ExitStatus } from '../exit-status.js';
import type { Lines } from '../input/sources.js';

/** Hears of each input in order, and writes as it goes or at the end. */
export interface Format {
  report(report: Report): void;
  failure(file: string, error: InputError): void;
  end?(statuses: readonly ExitStatus[]): void;
}

export interface FormatSettings {
  readonly sources: Lines;
  readonly showsAll: boolean;
}

const FORMATS = {
  text: () => import('./text.js'),
  json: () => import('./json.js'),
  herd: () => import('./herd.js'),
} satisfies Record<string, () => Promise<{ createFormat(settings: FormatSettings): Format }>>;

export type FormatName = keyof typeof FORMATS;
export const FORMAT_NAMES = Object.keys(FORMATS);

export async function loadFormat(name: FormatName, settings: FormatSettings): Promise<Format> {
  return (await FORMATS[name]()).createFormat(settings);
}
