/** A worker either runs one search, or answers questions about the executions of one project. */
import { InputError } from '../../core/lang/source.js';
import { Inspector } from './inspector.js';
import type { Failure, Reply, Request, SearchNews } from './protocol.js';
import { search } from './search.js';

let inspector: Inspector | undefined;

const tell = (message: SearchNews | Reply): void => self.postMessage(message);

self.onmessage = ({ data: request }: MessageEvent<Request>) => {
  try {
    if (request.type === 'ask') tell({ answer: inspector![request.topic](request.question as never) });
    else if (request.type === 'inspect') (inspector = new Inspector(request.project)).prepare();
    else search(request.project, tell);
  } catch (error) {
    tell({ type: 'failed', failure: failureOf(error) });
  }
};

function failureOf(error: unknown): Failure {
  if (error instanceof InputError) return { message: error.message, site: error.site };
  return { message: error instanceof Error ? error.message : String(error) };
}
