import { type Finding, strengthOf, worstFirst } from '../findings/finding.js';
import { instanceToJson } from '../model/instance.js';
import { SHARPEN } from '../proofs/tasks.js';
import { worstOf } from '../prove/proof.js';
import { STOPPED } from '../runs/clock.js';
import type { Run } from '../runs/work.js';
import { instanceOf } from '../search/genome.js';
import { saveFinding } from '../store/findings.js';
import { saveProof } from '../store/proofs.js';
import { clearCells, saveCell } from '../store/runs.js';
import { TOLERANCE, type TunePlan } from './plan.js';
import { type Point, textsAt } from './range.js';
import type { Screened } from './screen.js';
import type { Screening } from './screening.js';
import type { Choice } from './state.js';
import { JUDGE } from './tasks.js';

/** A choice may win only if its hunt was at least this share of the longest. The others just look good so far. */
const EARNEST = 1 / 3;

export interface Conclusion {
  winner: Choice;
  best: Finding;
  /** The worst cases one step away from the winner. */
  pins: Finding[];
}

/** Picks the winner among the choices that were attacked in earnest, and certifies what is claimed for it. */
export async function conclude(
  run: Run<TunePlan>,
  choices: readonly Choice[],
  screening: Screening,
): Promise<Conclusion | undefined> {
  const { plan, clock } = run;
  const policyAt = (point: Point): Finding['policy'] => ({
    ...plan.policy,
    params: { ...plan.params, ...textsAt(plan.ranges, point) },
  });
  const certified = async ({ point, worst }: Screened): Promise<Finding[]> => {
    if (!worst) return [];
    const input = { instance: instanceToJson(instanceOf(worst)), machineOf: worst.home, origin: plan.kind };
    const task = { kind: SHARPEN, policy: policyAt(point), input, deadline: clock.finishingDeadline };
    const finding = await clock.whileFinishing(run.runHere(task));
    return finding === STOPPED ? [] : [finding];
  };
  const longest = Math.max(...choices.map(({ work }) => work));
  const finalists = choices.filter(({ work }) => work >= EARNEST * longest);
  const input = { ...screening, points: finalists.map(({ point }) => point) };
  const verdicts = await clock.whileFinishing(run.runHere({ kind: JUDGE, policy: policyAt(input.points[0]), input }));
  if (verdicts === STOPPED) return undefined;
  const ratios = finalists.map(({ ratio }, place) => Math.max(ratio, verdicts[place].winner.ratio));
  const [winner] = finalists
    .filter((_, place) => ratios[place] < Math.min(...ratios) + TOLERANCE)
    .sort((a, b) => b.work - a.work);
  const verdict = verdicts[finalists.indexOf(winner)];
  const own = [verdict.winner, { ...winner, worst: winner.record }];
  const found = (await Promise.all(own.map(certified))).flat();
  const [best] = [...found, ...(winner.proof ? [worstOf(winner.proof)] : [])].sort(worstFirst);
  const pins = (await Promise.all(verdict.pins.map(certified))).flat();
  return best && { winner, best, pins: pins.filter((pin) => strengthOf(best).lt(strengthOf(pin))) };
}

/** The winner is the run's first cell, and its pins are the others. */
export function saveConclusion({ db, id, plan }: Run<TunePlan>, { winner, best, pins }: Conclusion): void {
  clearCells(db, id);
  for (const [cell, finding] of [best, ...pins].entries()) {
    const { candidates, seconds } = cell === 0 ? winner : { candidates: 0, seconds: 0 };
    const place = { cell, params: finding.policy.params, machines: plan.machines[0], maxJobs: plan.maxJobs, zoom: 0 };
    saveFinding(db, finding, true);
    saveCell(db, id, { ...place, candidates, seconds, finding: finding.id });
  }
  if (winner.proof) saveProof(db, winner.proof, true);
}
