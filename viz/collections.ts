export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Unlike `Math.max(...numbers)`, it takes a list of any length. */
export function largest(numbers: Iterable<number>, least = 0): number {
  for (const number of numbers) if (number > least) least = number;
  return least;
}
