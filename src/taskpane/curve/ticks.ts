import { scaleLinear, scaleUtc } from "d3-scale";

const SERIAL_OF_1970 = 25_569;
const DAY = 86_400_000;

/** At most `most` round times within a span, each with its text. */
export function timeTicks(low: number, high: number, dated: boolean, most: number): { time: number; text: string }[] {
  const fewEnough = <T>(ticks: T[]) => ticks.filter((_, k) => k % Math.ceil(ticks.length / most) === 0);
  if (!dated) {
    const scale = scaleLinear([low, high], [0, 1]);
    return fewEnough(scale.ticks(most)).map((time) => ({ time, text: scale.tickFormat(most)(time) }));
  }
  const span = [low, high].map((serial) => new Date((serial - SERIAL_OF_1970) * DAY));
  const scale = scaleUtc(span, [0, 1]);
  const days = fewEnough(scale.ticks(most).filter((date) => +date % DAY === 0));
  const format = scale.tickFormat(most, high - low > 300 ? "%b %Y" : "%-d %b");
  return days.map((date) => ({ time: +date / DAY + SERIAL_OF_1970, text: format(date) }));
}
