import type { Shift } from "../../plan/plan";
import { MINUTES_IN_A_DAY } from "../../plan/shifts";

/** `08:00-12:00`, `8-17` or `9am-5pm`, in lower case. */
export const SHIFT = /(\d{1,2})(?:[:.](\d\d))? ?([ap]m)? ?- ?(\d{1,2})(?:[:.](\d\d))?(?: ?([ap]m))?/;

/** A shift that passes midnight ends after minute 1440. */
export function parseShift(text: string): Shift | undefined {
  const match = SHIFT.exec(text);
  if (!match) return undefined;
  const [from, to] = [1, 4].map((group) => {
    const [hour, minute, half] = [Number(match[group]), Number(match[group + 1] ?? 0), match[group + 2]];
    return minute > 59 ? NaN : (half ? (hour % 12) + (half === "pm" ? 12 : 0) : hour) * 60 + minute;
  });
  if (!(from < MINUTES_IN_A_DAY && to <= MINUTES_IN_A_DAY)) return undefined;
  // "1-5pm" may begin at one in the night, but hardly does.
  if (match[6] === "pm" && !match[3] && !match[1].startsWith("0") && from + 720 < to) return undefined;
  if (to > from) return [from, to];
  // "9-5" is an office day on a twelve-hour clock, not twenty hours through the night.
  if (from > 0 && from <= 720 && to > 0 && to < from && !match[6] && !match[4].startsWith("0")) return undefined;
  return [from, to + MINUTES_IN_A_DAY];
}
