/** Adds to the key's list, or begins it. */
export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** The text from one piece to another of a list that alternates text and separators. */
export function runOf(pieces: string[], from: number, to: number): string {
  const text = pieces.slice(from, to + 1).join("");
  return text.trim();
}
