/** The text from one piece to another of a list that alternates text and separators. */
export function runOf(pieces: string[], from: number, to: number): string {
  const text = pieces.slice(from, to + 1).join("");
  return text.trim();
}
