import fc from "fast-check";

// The reference for the path methods: small random plans, and every path through them, listed by brute force.

const NAMES = "MCXAQHTBZF";

/** Whole numbers from short ranges make ties and zero variances common; `tenths` brings in binary rounding. */
export const plans = (types) =>
  fc
    .record({
      tenths: fc.boolean(),
      spread: fc.constantFrom(0, 2, 9, 60),
      rows: fc.array(
        fc.record({
          mean: fc.integer({ min: 1, max: 12 }),
          variance: fc.nat(60),
          links: fc.array(
            fc.record({ from: fc.nat(20), type: fc.constantFrom(...types), lag: fc.integer({ min: -2, max: 3 }) }),
            { maxLength: 3 },
          ),
        }),
        { minLength: 1, maxLength: NAMES.length, size: "max" },
      ),
    })
    .map(({ tenths, spread, rows }) => ({
      unit: tenths ? 10 : 1,
      activities: rows.map(({ mean, variance, links }, i) => ({
        id: NAMES[i],
        mean,
        variance: variance % (spread + 1),
        links: (i === 0 ? [] : links)
          .map(({ from, type, lag }) => ({ from: from % i, type, lag: types.length > 1 ? lag : 0 }))
          .filter(
            (link, k, all) => all.findIndex((other) => other.from === link.from && other.type === link.type) === k,
          ),
      })),
    }));

export function tableOf({ unit, activities }) {
  const linkText = ({ from, type, lag }) => `${activities[from].id} ${type}${lag < 0 ? "" : "+"}${lag / unit}`;
  return [
    ["ID", "Predecessors", "Mean", "Variance"],
    ...activities.map(({ id, links, mean, variance }) => [
      id,
      links.map(linkText).join(", "),
      mean / unit,
      variance / unit ** 2,
    ]),
  ];
}

/** Every path, in whole numbers of the plan's unit. With a target, those that end at its finish. */
export function everyPath({ activities }, target = -1) {
  const floors = [];
  const paths = [];
  const outOf = (i) =>
    activities.flatMap(({ links }, to) => links.filter(({ from }) => from === i).map((link) => ({ ...link, to })));
  const walk = (i, entry, ids, mean, variance) => {
    const activity = activities[i];
    const leave = (exit) => {
      const sign = entry === exit ? 0 : exit === "F" ? 1 : -1;
      return [[...ids, activity.id], mean + sign * activity.mean, variance + Math.abs(sign) * activity.variance];
    };
    const ends = target < 0 ? !outOf(i).some(({ type, lag }) => type[0] === "F" && lag >= 0) : i === target;
    if (ends) paths.push(Object.fromEntries(leave("F").map((value, k) => [["ids", "mean", "variance"][k], value])));
    for (const { to, type, lag } of outOf(i)) {
      const [soFar, length, spread] = leave(type[0]);
      walk(to, type[1], soFar, length + lag, spread);
    }
  };
  activities.forEach(({ links }, i) => {
    const implied = Math.max(...links.filter(({ type }) => type[1] === "S").map(({ from, lag }) => floors[from] + lag));
    floors[i] = Math.max(0, implied);
    if (implied < 0) walk(i, "S", [], 0, 0);
  });
  return paths;
}

export const zOf = ({ mean, variance }, time) =>
  variance > 0 ? (time - mean) / Math.sqrt(variance) : mean > time ? -Infinity : Infinity;

export function mostCriticalFirst(paths, time) {
  const byZ = (a, b) => (Math.abs(zOf(a, time) - zOf(b, time)) > 1e-12 ? zOf(a, time) - zOf(b, time) : 0);
  return [...paths].sort((a, b) => byZ(a, b) || b.mean - a.mean || (a.ids.join("") < b.ids.join("") ? -1 : 1));
}

export const longestMean = (paths) => Math.max(...paths.map(({ mean }) => mean));

export const shuffled = ([header, ...rows], seed) => [
  header,
  ...fc.sample(fc.shuffledSubarray(rows, { minLength: rows.length }), { seed, numRuns: 1 })[0],
];
