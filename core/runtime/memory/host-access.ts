/** When the host may touch coarse SVM and the bytes of buffers. */
import type { FindingDraft, FindingSite } from '../../machine/finding.js';
import type { Guard } from '../../machine/memory-object.js';
import type { Thread } from '../../machine/thread.js';
import { commandOf, type Command } from '../queues/command.js';
import { isOnHost } from '../state.js';
import { covers, overlap, type Extent, type Span } from './extent.js';
import type { Mapping } from './mapping.js';
import type { Storage } from './storage.js';

const AFTER_UNMAP = 'Finish with the mapped pointer before calling unmap, or map the memory again.';

export class HostAccess {
  /** The last map that ended, for messages. */
  lastUnmapped: Mapping | undefined = undefined;
  /** Reads of a USE_HOST_PTR buffer into its own storage, which bring the host up to date as a map would. */
  private readBack: (Span & { readonly command: Command })[] = [];
  /** Host writes to such storage. They are right if a write from that storage to the buffer comes next. */
  private unannounced: { start: number; end: number; readonly finding: FindingDraft } | undefined = undefined;

  constructor(private readonly storage: Storage) {}

  readonly guard: Guard = (thread, object, offset, size, isWrite) => {
    const { kind, root } = this.storage;
    if (!isOnHost(thread) && kind !== 'buffer') {
      if (kind === 'host' || thread.workItem || !commandOf(thread)?.work.actsForHost) return;
    }
    const start = object.base - root.base + offset;
    if (kind !== 'host') return this.check(thread, start, start + size, isWrite, undefined);
    for (const extent of this.storage.buffers)
      if (start < extent.end && extent.start < start + size && !extent.buffer?.isGoneFor(thread))
        this.check(
          thread,
          Math.max(start, extent.start),
          Math.min(start + size, extent.end),
          isWrite,
          extent,
        );
  };

  noteReadBack(span: Span, command: Command): void {
    this.readBack = [...this.readBack.filter((it) => !covers(span, it)), { ...span, command }];
  }

  /** A command writes the span from the storage itself. */
  noteWriteBack(span: Span): void {
    if (this.unannounced && covers(span, this.unannounced)) this.unannounced = undefined;
  }

  /** A command, or the last release, meets the extent. */
  noteUse(thread: Thread, extent: Span, isWrite: boolean): void {
    if (isWrite && this.readBack.length > 0)
      this.readBack = this.readBack.filter((it) => !overlap(it, extent));
    if (this.unannounced && overlap(this.unannounced, extent)) this.report(thread, this.unannounced.finding);
  }

  /** The accesses through a map are before its unmap: the host's before the call, a transfer's before the command. */
  checkAccessesEnd(thread: Thread, mapping: Mapping): void {
    for (const [other, access] of mapping.accesses) {
      if (isOnHost(other) !== isOnHost(thread) || access.isKnownTo(thread)) continue;
      const { name } = mapping.extent;
      this.report(thread, {
        kind: 'unmapped-access',
        rule: 'map-window',
        message: `An access to ${name} is not ordered before the unmap of it.`,
        sites: [access.describe(`access to ${name}`), thread.here('unmap')],
        cure: AFTER_UNMAP,
      });
    }
  }

  private check(
    thread: Thread,
    start: number,
    end: number,
    isWrite: boolean,
    over: Extent | undefined,
  ): void {
    for (let next = start; next < end;) {
      const mapping = this.windowAt(thread, next, isWrite);
      if (mapping === undefined) return this.outside(thread, { start: next, end }, isWrite, over);
      mapping.noteAccess(thread);
      next = mapping.end;
    }
  }

  /** Of several maps that would do, the thread most likely means its own. */
  private windowAt(thread: Thread, at: number, isWrite: boolean): Mapping | undefined {
    let found: Mapping | undefined;
    for (const mapping of this.storage.mappings) {
      if (at < mapping.start || at >= mapping.end || (isWrite && !mapping.isWrite)) continue;
      if (!mapping.isOpenTo(thread)) continue;
      if (mapping.call.thread === thread) return mapping;
      found ??= mapping;
    }
    return found;
  }

  private outside(thread: Thread, span: Span, isWrite: boolean, over: Extent | undefined): void {
    const isNear = (mapping: Mapping): boolean => mapping.start <= span.start && span.start < mapping.end;
    const near = this.storage.mappings.find(isNear);
    const isReadBack = (it: (typeof this.readBack)[number]): boolean =>
      covers(it, span) && it.command.end?.isKnownTo(thread) === true;
    if (!isWrite && this.readBack.some(isReadBack)) return;
    const mayBeAnnounced = isWrite && !near && over?.buffer?.isDeadFor(thread) === false;
    if (!mayBeAnnounced) {
      if (!thread.execution.isFirst(this.key(thread, isWrite))) return;
      const ended = this.lastUnmapped && isNear(this.lastUnmapped) ? this.lastUnmapped : undefined;
      return this.report(
        thread,
        this.describe(thread, span, isWrite, near ?? (over ? undefined : ended), over),
      );
    }
    const written = (this.unannounced ??= {
      ...span,
      finding: this.describe(thread, span, true, undefined, over),
    });
    written.start = Math.min(written.start, span.start);
    written.end = Math.max(written.end, span.end);
  }

  private key({ siteId }: Thread, isWrite: boolean): string {
    return `unmapped ${this.storage.root.id} ${siteId} ${isWrite}`;
  }

  /** One missing map is one bug, however many lines touch the memory. */
  private report({ execution }: Thread, finding: FindingDraft): void {
    if (execution.isFirst(`${finding.rule} ${this.storage.root.id} ${this.lastUnmapped?.unmapCall?.place}`))
      execution.reportUndefined(finding);
  }

  private describe(
    thread: Thread,
    { start, end }: Span,
    isWrite: boolean,
    mapping: Mapping | undefined,
    over: Extent | undefined,
  ): FindingDraft {
    const { root, mappings } = this.storage;
    const verb = isWrite ? 'write' : 'read';
    const bytes = root.describe(start, end - start);
    const finding = (rule: string, why: string, cure: string, other?: FindingSite): FindingDraft => ({
      kind: 'unmapped-access',
      rule,
      message: `The host ${verb}s ${bytes} ${why}.`,
      sites: [thread.here(`${verb} of ${bytes}`), ...(other ? [other] : [])],
      cure,
    });
    if (mapping?.unmapCall)
      return finding(
        'map-window',
        'after its unmap',
        `${AFTER_UNMAP} clFinish maps nothing.`,
        mapping.unmapCall.describe('unmap'),
      );
    if (mapping && isWrite && !mapping.isWrite)
      return finding(
        'map-read-only',
        'through a map for reading',
        'Map it with CL_MAP_WRITE.',
        mapping.call.describe('map for reading'),
      );
    if (mapping)
      return finding(
        'map-window',
        'when its map may not have completed',
        'Make the map blocking, or wait for its event first.',
        mapping.call.describe('map'),
      );
    if (over)
      return finding(
        'buf-use-access',
        `directly, while it is the storage of ${over.name}`,
        over.buffer?.isDeadFor(thread)
          ? 'A released buffer lives on for its commands and sub-buffers. Wait for the commands and release the sub-buffers first.'
          : 'Map the buffer first, or release it. To keep the array for the host, use CL_MEM_COPY_HOST_PTR.',
      );
    const other = mappings.find((it) => it.isOutstanding);
    return other
      ? finding(
          'map-window',
          'outside the mapped region',
          'Map every byte that the host touches. The size counts bytes.',
          other.call.describe(`map of ${root.describe(other.start, other.end - other.start)}`),
        )
      : finding(
          'map-window',
          'while it is not mapped',
          'Put the access between clEnqueueSVMMap and clEnqueueSVMUnmap, or allocate with CL_MEM_SVM_FINE_GRAIN_BUFFER. clFinish maps nothing.',
        );
  }
}
