/**
 * Which partial paths a search keeps, by where the whole path's mean falls against the deadline (Properties 3 and 4).
 * Past it, less variance is more critical; within it, more; exactly on it z is 0 for any variance but none.
 */
export type Side = "late" | "level" | "early";

export interface Offer {
  mean: number;
  variance: number;
  /** Its place among the node's offers in the order of their IDs. */
  place: number;
}

const THREAT: Record<Side, (variance: number) => number> = {
  late: (variance) => -variance,
  level: Math.sign,
  early: (variance) => variance,
};

/**
 * Drops each offer that `count` others beat however the path is completed: with no smaller mean and no less
 * threatening a variance. Equal offers beat each other in the order of their IDs, which the result keeps.
 */
export function undominated<T extends Offer>(offers: T[], side: Side, count: number): T[] {
  if (offers.length <= count) return offers;
  const threat = THREAT[side];
  // On the deadline, variance from the rest of the path can make equals of any two offers, so IDs come first.
  const byThreat = (a: T, b: T) => (side === "level" ? 0 : threat(b.variance) - threat(a.variance));
  offers.sort((a, b) => b.mean - a.mean || byThreat(a, b) || a.place - b.place);
  const strongest: number[] = [];
  const kept = offers.filter((offer) => {
    const own = threat(offer.variance);
    if (strongest.length === count && strongest[count - 1] >= own) return false;
    let at = Math.min(strongest.length, count - 1);
    for (; at > 0 && strongest[at - 1] < own; at--) strongest[at] = strongest[at - 1];
    strongest[at] = own;
    return true;
  });
  return kept.sort((a, b) => a.place - b.place);
}
