/** Appends to a list that may not exist yet. Many never get a second item, and a push would make room for 17. */
export function withItem<Item>(list: Item[] | undefined, item: Item): Item[] {
  if (list === undefined || list.length === 0) return [item];
  if (list.length === 1) return [list[0], item];
  list.push(item);
  return list;
}
