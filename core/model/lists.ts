/** Appends to a list that may not exist yet. Most stay short, and a push would make room for 17. */
export function withItem<Item>(list: Item[] | undefined, item: Item): Item[] {
  if (list === undefined || list.length === 0) return [item];
  if (list.length === 1) return [list[0], item];
  if (list.length === 2) return [list[0], list[1], item];
  if (list.length === 3) return [list[0], list[1], list[2], item];
  list.push(item);
  return list;
}

/** Drops the item if it is the last of the list. */
export function dropLast<Item>(list: Item[] | undefined, item: Item): void {
  if (list !== undefined && list.length > 0 && list[list.length - 1] === item) list.pop();
}
