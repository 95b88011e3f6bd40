/** Runs a check, an explanation or a fix to its end. */
export function finished(search) {
  while (!search.advance(1000));
  return search.result();
}
