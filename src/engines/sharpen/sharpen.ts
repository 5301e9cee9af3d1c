// From a certified instance to a small one with an exact limit.
//
// 1. In floats, jobs are dropped and merged, and machines if that is asked for, for as long as the ratio can be won back.
// 2. The policy's comparisons are recorded as linear constraints. With the offline schedule held to OPT ≤ 1, an exact
//    linear programme maximises ALG. This repeats with the new optimal schedule while that gives room.
// 3. Among the equally good points, it prefers zero releases, equal values and small denominators.
// 4. If the policy reaches the limit at that point, the point is the result. If a strict inequality stops it, the
//    result is a family that tends to the point, with small whole multiples of ξ.
//
// A run that cannot be traced has no such programme, so its numbers are rounded wherever the exact ratio does not fall.
//
// Invariants:
// - Every result comes from `certify`, and a family is traced with ξ as a symbol. The steps above only propose.
// - Neither the ratio nor the limit falls below that of the given finding: `bestOf` discards whatever would.
//
// Read on in context.ts, shrink.ts (1), vertex.ts (2 and 4), prettify.ts (3), direction.ts and member.ts (the family),
// and rounding.ts.

import { isPast, partWayTo } from '../../core/deadline.js';
import { certify } from '../../core/findings/certify.js';
import { type Finding, sortedWithAssignment, strengthOf, worstFirst } from '../../core/findings/finding.js';
import { Untraceable } from '../../core/linear/untraceable.js';
import { type Instance, type InstanceJson, instanceFromJson, mapJobs } from '../../core/model/instance.js';
import { numbersOf } from '../../core/model/variables.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { OptimumOutOfReach, runExactly } from '../../core/policies/exact-run.js';
import { hotCopiesOf } from '../../core/policies/hot-copy.js';
import type { Target } from '../../core/policies/target.js';
import { type GenomeData, genomeOf, instanceOf } from '../instance-search/genome.js';
import { supervised } from '../instance-search/supervision.js';
import { SearchTools } from '../instance-search/tools.js';
import type { SharpenContext } from './context.js';
import { roundToFractions } from './rounding.js';
import { shrink } from './shrink.js';
import { sharpenRegion } from './vertex.js';

const SOLVER_STEPS = 30_000_000;
const LAST_STEPS = 1_000_000;
const MOST_ROUNDS = 4;

/** The instance in hand. Its ratio is in floats, and may not be certified yet. */
export interface SharpenProgress {
  machines: number;
  jobs: number;
  ratio: number;
}

/** An instance in order of arrival, with an offline schedule that ends at `unit`. */
interface Start {
  instance: Instance;
  machineOf: number[];
  unit: Exact;
}

/**
 * Makes a certified finding small and exact. Neither its ratio nor its limit ever falls. If the deadline passes
 * first, the worst instance met so far comes back, certified but perhaps without a limit.
 */
export async function sharpenFinding(
  target: Target,
  given: Finding,
  deadline: number = Number.POSITIVE_INFINITY,
  { onProgress, dropsMachines = false }: { onProgress?(progress: SharpenProgress): void; dropsMachines?: boolean } = {},
): Promise<Finding> {
  const { machines, jobs } = given.instance;
  const tools = new SearchTools(target, await hotCopiesOf(target.program), machines, jobs.length);
  const startingRatio = readBack(given.ratio.exact);
  let proposal: GenomeData | undefined;
  const propose = (data: GenomeData): void => {
    proposal = data;
    onProgress?.({ machines: data.machines, jobs: data.size.length, ratio: data.ratio });
  };
  const unfinished = (): Finding[] =>
    proposal && isPast(deadline)
      ? [certify(target, instanceOf(proposal), given.origin, { steps: LAST_STEPS, hint: proposal.machineOf })]
      : [];
  tools.programme.simplex.deadline = deadline;
  const context = {
    propose,
    target,
    tools,
    origin: given.origin,
    budget: { steps: SOLVER_STEPS, deadline },
    startingRatio,
    dropsMachines,
  };
  const bestOf = (findings: Finding[]): Finding | undefined =>
    findings
      .filter((finding) => startingRatio.le(readBack(finding.ratio.exact)) && strengthOf(given).le(strengthOf(finding)))
      .sort((a, b) => worstFirst(a, b) || clutterOf(a) - clutterOf(b))[0];
  const start = startOf(target, given);
  const earlier = given.limit ? [given] : [];
  try {
    let best =
      bestOf(afterShrinking(context, start)) ??
      bestOf(sharpenRegion(context, start.instance, start.machineOf, start.unit));
    for (let round = 1; best && round < MOST_ROUNDS; round++) {
      const again: Finding = bestOf([best, ...afterShrinking(context, startOf(target, best))]) ?? best;
      if (again === best) break;
      best = again;
    }
    if (best) return bestOf([...earlier, best, ...unfinished()]) ?? best;
    return bestOf([...earlier, ...byRounding(context, start, 'linear'), ...unfinished()]) ?? given;
  } catch (error) {
    if (!(error instanceof Untraceable || error instanceof OptimumOutOfReach)) throw error;
    return bestOf([...earlier, ...byRounding(context, start, 'rounded')]) ?? given;
  }
}

/** Certifies an instance, given a good offline schedule for it, and sharpens it. */
export function sharpenInstance(
  target: Target,
  instance: InstanceJson,
  hint: number[],
  origin: string,
  deadline?: number,
): Promise<Finding> {
  const certifyBy = deadline && partWayTo(deadline, 1 / 4);
  const given = certify(target, instanceFromJson(instance), origin, { steps: SOLVER_STEPS, deadline: certifyBy, hint });
  return sharpenFinding(target, given, deadline);
}

/** Scales OPT to 1, unless the policy has a time scale of its own and would run differently. */
function startOf(target: Target, finding: Finding): Start {
  const { instance, machineOf } = sortedWithAssignment(finding);
  const opt = readBack(finding.opt.exact);
  const scaled = { ...instance, jobs: mapJobs(instance.jobs, (number) => number.div(opt)) };
  const isSame = runExactly(target, scaled).makespan.eq(readBack(finding.ratio.exact));
  return isSame ? { instance: scaled, machineOf, unit: Exact.ONE } : { instance, machineOf, unit: opt };
}

function afterShrinking(context: SharpenContext, start: Start): Finding[] {
  const { tools, budget } = context;
  if (isPast(budget.deadline)) return [];
  const data = supervised(tools, () => {
    tools.random.reseed('sharpen');
    // Most of the time is kept for the exact stage, without which there is no result.
    tools.scorer.effort.reset(Number.POSITIVE_INFINITY, partWayTo(budget.deadline, 1 / 3));
    return shrink(context, genomeOf(start.instance, start.machineOf, start.unit.toNumber()));
  });
  return sharpenRegion(context, instanceOf(data), data.machineOf, Exact.ONE);
}

/** Also serves an instance that already attains its region's limit, where no family can match its ratio. */
function byRounding(context: SharpenContext, start: Start, sharpening: Finding['sharpening']): Finding[] {
  const { target, origin, budget } = context;
  if (sharpening === 'linear' && isPast(budget.deadline)) return [];
  const { instance, machineOf } = roundToFractions(context, start.instance, start.machineOf);
  if (sharpening === 'linear' && isPast(budget.deadline)) return [];
  const finding = certify(target, instance, origin, { ...budget, hint: machineOf });
  return [{ ...finding, limit: finding.ratio, sharpening }];
}

/** How much a reader has to take in: the length of all the distinct values. */
function clutterOf({ family, instance }: Finding): number {
  const values = family
    ? numbersOf(family.jobs).map(({ base, slope }) => (slope === '0' ? base : `${base}+${slope}xi`))
    : numbersOf(instance.jobs);
  return [...new Set(values)].join().length;
}
