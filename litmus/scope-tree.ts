import { InputError, type Site } from '../core/lang/source.js';
import { didYouMean } from '../core/lang/spelling.js';
import type { Place } from './syntax.js';

export type ScopeTree =
  | { readonly level: string | null; readonly children: readonly ScopeTree[]; readonly site: Site }
  | { readonly thread: number; readonly site: Site };

const LEVELS = new Map([
  ['all_svm_devices', 'system'],
  ['system', 'system'],
  ['host', 'host'],
  ['device', 'device'],
  ['dev', 'device'],
  ['work_group', 'group'],
  ['wg', 'group'],
  ['sub_group', 'part'],
  ['work_item', 'part'],
]);

/** Where a `scopeTree` puts each thread that it names, by the thread's number. */
export function placesInTrees(trees: readonly ScopeTree[], threads: ReadonlySet<number>): Map<number, Place> {
  const places = new Map<number, Place>();
  let [devices, groups] = [0, 0];
  const visit = (tree: ScopeTree, place: Place): void => {
    if ('thread' in tree) {
      if (!threads.has(tree.thread)) throw new InputError(`there is no thread P${tree.thread}`, tree.site);
      if (places.has(tree.thread)) throw new InputError(`P${tree.thread} is placed twice`, tree.site);
      places.set(tree.thread, place);
      return;
    }
    const level = tree.level === null ? 'system' : LEVELS.get(tree.level.toLowerCase());
    if (level === undefined)
      throw new InputError(
        `unknown scope '${tree.level}'${didYouMean(tree.level ?? '', LEVELS.keys())}`,
        tree.site,
      );
    if (level === 'host') place = { device: 'host' };
    if (level === 'device') place = { device: devices++ };
    if (level === 'group') {
      if (place.device === 'host') throw new InputError('the host has no work-groups', tree.site);
      place = { device: place.device, group: groups++ };
    }
    for (const child of tree.children) visit(child, place);
  };
  for (const tree of trees) visit(tree, { device: 0 });
  return places;
}
