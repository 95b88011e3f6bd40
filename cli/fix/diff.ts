import { FILE_HEADERS_ONLY, createTwoFilesPatch } from 'diff';

/** A unified diff, as `patch -p0` takes it. */
export function diffOf(name: string, before: string, after: string): string {
  return createTwoFilesPatch(name, name, before, after, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
}
