// Which of a run's cases are sharpened to their exact limits, and in what time.

import { assignmentOf, type Finding } from '../../core/findings/finding.js';
import { instanceToJson } from '../../core/model/instance.js';
import { instanceOf } from '../../engines/instance-search/genome.js';
import type { Run } from '../engine/work.js';
import { SHARPEN } from '../prove/tasks.js';
import { LEAST_RISE } from './convergence.js';
import type { Plan } from './plan.js';
import type { Found, Records } from './records.js';
import type { EpochScheduler } from './scheduler.js';
import { knownFindings } from './seeds.js';
import type { Cell } from './state.js';

export const SHARPENING_SECONDS = 10;
const RUNNERS_UP = 2;

type Case = [cell: Cell, instance: Finding['instance'], machineOf: number[]];

export function sharpenIn(run: Run<Plan>, [{ params }, instance, machineOf]: Case): Promise<Finding> {
  const { plan, clock } = run;
  const input = { instance, machineOf, origin: plan.kind };
  // A run that ends early would otherwise spend all that is left on it. A repeatable one may read no clock.
  const soon = plan.candidates === undefined ? Date.now() + 1000 * SHARPENING_SECONDS : Number.POSITIVE_INFINITY;
  const deadline = Math.min(clock.finishingDeadline ?? soon, soon);
  return run.runHere({
    kind: SHARPEN,
    policy: { ...plan.policy, params },
    input,
    deadline: Number.isFinite(deadline) ? deadline : undefined,
  });
}

/** Takes the cells in the order given. With `isDone`, the run has reached its threshold and needs no runner-up. */
export async function sharpenBest(
  run: Run<Plan>,
  scheduler: EpochScheduler,
  records: Records,
  cells: Cell[],
  isDone: boolean,
): Promise<Found[]> {
  const { plan, db, clock } = run;

  /** Each cell's record first, then what the database knew for it, then a hunt's runners-up. */
  function* cases(): Generator<Case> {
    for (const cell of cells) {
      const { record } = cell;
      const best = records.bestOf(cell);
      if (isDone && best?.limit) continue;
      if (record) yield [cell, instanceToJson(instanceOf(record)), record.machineOf];
      if (!best || best.limit) continue;
      // The record may have won by having fewer jobs, at a ratio a hair below an earlier one's.
      const isOutranked = record && best.instance.jobs.length > record.size.length;
      const isFromScoring = cell.scored !== undefined && best.ratio.value > (record?.ratio ?? 0) + LEAST_RISE;
      if (isOutranked || (isFromScoring && !clock.isInterrupted))
        yield [cell, best.instance, assignmentOf(best.optSchedule)];
    }
    for (const cell of isDone || clock.isInterrupted ? [] : cells) {
      const [known] = plan.cold ? [] : knownFindings(db, run.program(), cell, 1);
      if (known?.limit) yield [cell, known.instance, assignmentOf(known.optSchedule)];
      const ranked = plan.kind === 'hunt' ? scheduler.casesOf(cell) : [];
      for (const genome of ranked.slice(1, 1 + RUNNERS_UP))
        yield [cell, instanceToJson(instanceOf(genome)), genome.machineOf];
    }
  }

  // Threads finish in any order, and ties between findings must not depend on it. So each has its place beforehand.
  const found: (Found | undefined)[] = [];
  const queue = cases();
  // Once one of these leaves its loop, the queue ends for all.
  const takeTurns = async (): Promise<void> => {
    for (const next of queue) {
      const place = found.push(undefined) - 1;
      found[place] = { cell: next[0], finding: await sharpenIn(run, next) };
      if (plan.kind === 'sweep' && (clock.seconds > clock.budget || clock.isInterrupted)) break;
    }
  };
  await clock.whileFinishing(Promise.all(Array.from({ length: plan.islands }, takeTurns)));
  queue.return(undefined);
  const lengthOf = ({ finding }: Found): number => JSON.stringify(finding).length;
  return found.filter((one) => one !== undefined).sort((a, b) => lengthOf(a) - lengthOf(b));
}
