/** Runs a check, an explanation or a fix to its end. */
export function finished(search) {
  while (!search.advance(1000));
  return search.result();
}

/** How many runs a check takes. It is stopped after `most`, and then gives Infinity. */
export function runsOf(check, most) {
  // With no time to spend, each call makes one run.
  for (let runs = 1; runs <= most; runs++) if (check.advance(-1)) return runs;
  return Infinity;
}
