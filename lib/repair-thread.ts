/** The search for a fix never pauses, so only on a thread of its own can a signal stop it. */
import { Worker, parentPort, workerData } from 'node:worker_threads';
import type { Progress } from '../core/explore/options.js';
import { FencelineError } from './error.js';
import { plainInput } from './input.js';
import { repair } from './repair.js';
import type { Fix, FixOptions } from './results.js';
import type { Input } from './types.js';

type News =
  | { readonly progress: Progress }
  | { readonly fix: Fix }
  | { readonly failure: ConstructorParameters<typeof FencelineError> };

export function repairOnThread(input: Input, { signal, onProgress, ...options }: FixOptions): Promise<Fix> {
  // In the package, this file is the engine's bundle.
  const worker = new Worker(`require(${JSON.stringify(__filename)}).serveRepair()`, {
    eval: true,
    execArgv: [],
    workerData: [plainInput(input), options],
  });
  let abort = (): void => {};
  return new Promise<Fix>((resolve, reject) => {
    signal?.addEventListener('abort', (abort = () => reject(signal.reason)));
    worker.on('error', reject).on('message', (news: News) => {
      if ('fix' in news) return resolve(news.fix);
      if ('failure' in news) return reject(new FencelineError(...news.failure));
      try {
        onProgress?.(news.progress);
      } catch (error) {
        reject(error);
      }
    });
  }).finally(() => {
    signal?.removeEventListener('abort', abort);
    return worker.terminate();
  });
}

export function serveRepair(): void {
  const tell = (news: News): void => parentPort?.postMessage(news);
  const [input, options] = workerData as [Input, FixOptions];
  try {
    tell({ fix: repair(input, { ...options, onProgress: (progress) => tell({ progress }) }) });
  } catch (error) {
    if (!(error instanceof FencelineError)) throw error;
    tell({ failure: [error.message, error.kind, error.site] });
  }
}
