import { grouped } from "./limits";
import { byLevel, graded, gradeOf, GRADES, type Problem, type Source } from "./problem";

const SOURCES: Source[] = ["options", "calendars", "activities", "ranges", "risks"];

/** Nobody mends more at one sitting, and the list has to fit a spill. */
const MOST_PER_LEVEL = 1000;

/** Gathers problems, up to a bound. */
export class ProblemList {
  errors = 0;
  private readonly kept: Problem[] = [];
  private readonly counts = { Error: 0, Doubt: 0, Warning: 0, Note: 0 };

  add(problem: Problem): void {
    if (++this.counts[gradeOf(problem)] <= MOST_PER_LEVEL) this.kept.push(problem);
    this.errors = this.counts.Error;
  }

  /** Errors first; within a grade, in the order of the inputs. */
  sorted(): Problem[] {
    if (!this.kept.length) return [];
    const rest = GRADES.filter((grade) => this.counts[grade] > MOST_PER_LEVEL).map((grade): Problem => {
      const more = grouped(this.counts[grade] - MOST_PER_LEVEL);
      return {
        ...graded(grade),
        source: "activities",
        message: `${more} more are not listed. Mend those above, and check again.`,
      };
    });
    const inOrder = [...this.kept].sort(
      (a, b) => SOURCES.indexOf(a.source) - SOURCES.indexOf(b.source) || (a.row ?? -1) - (b.row ?? -1),
    );
    return byLevel([...inOrder, ...rest]);
  }
}
