export const LIMITS = { activities: 100_000, links: 1_000_000, trials: 1_000_000, top: 100 } as const;

/** A count with thousands separators, whatever the machine's locale. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");
