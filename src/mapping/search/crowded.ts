import { riskPlantLosses } from '../../analysis/loss/loss.js';
import type { Problem } from '../../analysis/problem.js';
import { sum } from '../../base/lists.js';
import type { Routes } from '../../network/layers.js';
import { riskLinks } from '../../network/risks.js';
import { survives } from '../verifier.js';

const CROWD = 1000;
/** About what a rule takes to set up, for each pair of its links. The kernel cannot break that off. */
const SECONDS_A_PAIR = 4e-8;

/**
 * A rule holds a square matrix over its links, which is dear where one risk, such as a hub, takes down thousands. This
 * tells whether such a search is better not begun: it has nothing to mend, cannot mend it, or has too little time.
 */
export function isTooCrowded(problem: Problem, shortest: Routes): boolean {
  const { layers, threat, run } = problem;
  if (shortest.length < CROWD) return false;
  const down = riskLinks(layers, shortest, threat.risks).map(({ length }) => length);
  const crowded = threat.risks.filter((_, risk) => down[risk] >= CROWD);
  if (crowded.length === 0) return false;
  if (riskPlantLosses(layers, crowded).some((loss) => loss > 0)) return true;
  if (threat.failures === 1 && survives(problem, shortest)) return true;
  if (SECONDS_A_PAIR * sum(down.map((links) => links * links)) < run.secondsLeft() + 0.5) return false;
  run.markStopped();
  return true;
}
