/** A seeded source of numbers in [0, 1): Park and Miller's generator, which is ample for making tables. */
export function randomFrom(seed: number): () => number {
  let state = (seed * 2_654_435_761) % 2_147_483_647 || 1;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

export function threePoints(random: () => number): number[] {
  const likely = 4 + Math.floor(17 * random());
  const tenths = (value: number) => Math.round(10 * value) / 10;
  return [tenths(likely * (0.6 + 0.3 * random())), likely, tenths(likely * (1.2 + random()))];
}

/** Layers of `width` activities, each following one to three of the layer before. */
export function layeredTable(count: number, width: number, seed = 1): (string | number)[][] {
  const random = randomFrom(seed);
  const rows = Array.from({ length: count }, (_, i) => {
    const before = (Math.floor(i / width) - 1) * width;
    const others = Array.from({ length: Math.floor(3 * random()) }, () => before + Math.floor(width * random()));
    const links = before < 0 ? [] : [...new Set([i - width, ...others])];
    return [`T${i + 1}`, links.map((link) => `T${link + 1}`).join(","), ...threePoints(random)];
  });
  return [["ID", "Predecessors", "Optimistic", "Most likely", "Pessimistic"], ...rows];
}
