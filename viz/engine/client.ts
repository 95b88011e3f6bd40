import type { Project } from '../project.js';
import type { Answer, Engine, Question, Reply, Request, SearchNews, Topic } from './protocol.js';

const DIED = { message: 'the engine stopped, perhaps for want of memory' };

/** The engine, in workers made from its code. Questions have their own worker, so a search never delays them. */
export class WorkerEngine implements Engine {
  private readonly url: string;
  private inspector?: { project: Project; worker: Worker; waiting: ((reply: Reply) => void)[] };

  constructor(code: string) {
    this.url = URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
  }

  search(project: Project, hear: (news: SearchNews) => void): () => void {
    const worker = this.start({ type: 'search', project });
    worker.onmessage = ({ data }: MessageEvent<SearchNews>) => hear(data);
    worker.onerror = () => hear({ type: 'failed', failure: DIED });
    this.inspectorOf(project);
    return () => worker.terminate();
  }

  ask<T extends Topic>(project: Project, topic: T, question: Question<T>): Promise<Answer<T>> {
    const { worker, waiting } = this.inspectorOf(project);
    worker.postMessage({ type: 'ask', topic, question } satisfies Request);
    return new Promise((resolve, reject) =>
      waiting.push((reply) =>
        'failure' in reply ? reject(reply.failure) : resolve(reply.answer as Answer<T>),
      ),
    );
  }

  private inspectorOf(project: Project): NonNullable<WorkerEngine['inspector']> {
    if (this.inspector?.project === project) return this.inspector;
    this.inspector?.worker.terminate();
    const worker = this.start({ type: 'inspect', project });
    const waiting: ((reply: Reply) => void)[] = [];
    worker.onmessage = ({ data }: MessageEvent<Reply>) => waiting.shift()?.(data);
    worker.onerror = () => waiting.splice(0).forEach((settle) => settle({ failure: DIED }));
    return (this.inspector = { project, worker, waiting });
  }

  private start(request: Request): Worker {
    const worker = new Worker(this.url);
    worker.postMessage(request);
    return worker;
  }
}
