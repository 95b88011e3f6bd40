import { startCheck } from '../../core/explore/check.js';
import type { Project } from '../project.js';
import { loadProject } from './load.js';
import type { SearchNews } from './protocol.js';

const FIRST_SLICE_MS = 100;
const SLICE_MS = 400;

/** Tells the report so far after each slice, because the page stops a search by ending its worker. */
export function search(project: Project, tell: (news: SearchNews) => void): void {
  const running = startCheck(loadProject(project), project.options);
  for (let slice = FIRST_SLICE_MS; !running.advance(slice); slice = SLICE_MS)
    tell({ type: 'progressed', report: running.result() });
  tell({ type: 'finished', report: running.result() });
}
