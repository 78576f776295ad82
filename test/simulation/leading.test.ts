import fc from "fast-check";
import { createSimulator } from "../../src/simulation/create-simulator";
import { CALENDARS, DURATIONS, fromPlan, link, modelOf, riskyPlans, simulate, threePoints } from "./helpers";

const WET = CALENDARS.map((spec, k) => (k < 2 ? { ...spec, daysLost: Array(12).fill(0.2) } : spec));

/** `run` leaves nothing out, and forecast.test.ts holds it to brute force. Gives the steps that were drawn again. */
async function expectPartsOfRun(experiment, count, simd = true) {
  const simulator = createSimulator({ simd });
  const { cruciality, ssi, ...whole } = await simulate(experiment);
  expect(await simulator.criticality(experiment)).toMatchObject(whole);
  expect(await simulator.trace(experiment, 40)).toEqual(await createSimulator().trace(experiment, 40));
  const leading = await simulator.leading(experiment, count);
  const last = ssi.slice().sort().at(-count) ?? 0;
  const found = [...ssi.keys()].filter((step) => leading.ssi[step] > 0 || (ssi[step] > 0 && ssi[step] >= last));
  expect(found.map((step) => [leading.ssi[step], leading.cruciality[step]])).toEqual(
    found.map((step) => [ssi[step], cruciality[step]]),
  );
  return found;
}

describe("criticality, and the leading drivers, are those of the whole run", () => {
  test.each([
    ["without dates", riskyPlans(false, DURATIONS), {}],
    ["on four calendars", riskyPlans(true, DURATIONS), {}],
    ["with weather", riskyPlans(true, DURATIONS), { calendars: WET }],
  ])("%s", (_, plans, more) =>
    fc.assert(
      fc.asyncProperty(plans, fc.integer({ min: 1, max: 3 }), fc.boolean(), async (plan, count, simd) => {
        await expectPartsOfRun(modelOf({ ...plan, ...more, trials: 70 }).experiment, count, simd);
      }),
      { seed: 16, numRuns: 40 },
    ),
  );

  const chainOf = (durations, trials) =>
    fromPlan({
      activities: durations.map((duration, id) => ({ id, duration })),
      links: durations.slice(1).map((_, k) => link(k, k + 1)),
      trials,
    });

  test("over several stages and batches, drawing few durations again", async () => {
    const durations = Array.from({ length: 700 }, (_, k) => threePoints("pert", 1, 2, k % 100 === 0 ? 30 + k / 50 : 3));
    expect(await expectPartsOfRun(chainOf(durations, 6000), 3)).toHaveLength(7);
  });

  test("where the widest range holds a duration that hardly ever varies", async () => {
    const rare = threePoints("uniform", 0, 0.5, 1);
    const experiment = chainOf([rare, threePoints("uniform", 0, 2, 4), threePoints("uniform", 0, 1, 2)], 500);
    const risk = {
      name: "R",
      probability: 1e-9,
      kind: "delay",
      impact: { kind: "fixed", value: 1000 },
      activities: [0],
    };
    const { ssi } = await createSimulator().leading({ ...experiment, risks: [risk] }, 1);
    // The variances of a chain add up: 4² of 1² + 4² + 2².
    expect(Math.max(...ssi)).toBeCloseTo(Math.sqrt(16 / 21), 1);
  });
});
