import type { Risk } from "../plan/plan";
import type { Control, Experiment, Simulator } from "./simulator";

/** Finishes at one confidence, on the same draws, in days of the network's finish calendar. */
export interface RiskEffect {
  risk: Risk;
  /** With every risk as it stands. */
  finish: number;
  /** With this one alone removed. */
  removed: number;
  /** With this one alone at its mitigated probability; the same as `finish` where it has none. */
  mitigated: number;
}

/** In the order of the experiment's risks. */
export async function rankRisks(
  simulator: Simulator,
  experiment: Experiment,
  confidence: number,
  control?: Control,
): Promise<RiskEffect[]> {
  const { risks } = experiment;
  if (risks.length === 0) return [];
  const variations = risks.flatMap((risk, index) =>
    [0, afterMitigation(risk)].map((probability) => ({ risk: index, probability })),
  );
  variations.push({ risk: 0, probability: risks[0].probability });
  const finishes = await simulator.vary(experiment, variations, confidence, control);
  const finish = finishes[2 * risks.length];
  return risks.map((risk, index) => ({
    risk,
    finish,
    removed: finishes[2 * index],
    mitigated: finishes[2 * index + 1],
  }));
}

/** The experiment with every risk at its mitigated probability. Its draws are the same. */
export function mitigated(experiment: Experiment): Experiment {
  return { ...experiment, risks: experiment.risks.map((risk) => ({ ...risk, probability: afterMitigation(risk) })) };
}

const afterMitigation = (risk: Risk) => risk.mitigatedProbability ?? risk.probability;
