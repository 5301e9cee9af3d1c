import { isPast } from '../../core/deadline.js';
import { InputError } from '../../core/errors.js';
import { certify } from '../../core/findings/certify.js';
import { rayOf, traceRay } from '../../core/findings/family.js';
import {
  assignmentOf,
  exactNumber,
  type Finding,
  sortedWithAssignment,
  strengthOf,
} from '../../core/findings/finding.js';
import { FIXED, STRICT } from '../../core/linear/rows.js';
import { instanceFromJson, mapJobs } from '../../core/model/instance.js';
import { jobsOf, numbersOf, variableCount } from '../../core/model/variables.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { wholeScale } from '../../core/numbers/scaling.js';
import { DEFAULT_BUDGET } from '../../core/optimum/optimum.js';
import { hotCopiesOf } from '../../core/policies/hot-copy.js';
import type { Target } from '../../core/policies/target.js';
import { genomeOf } from '../instance-search/genome.js';
import { supervised } from '../instance-search/supervision.js';
import { SearchTools } from '../instance-search/tools.js';

const ROUNDINGS_PER_SCALE = 300;
const LARGEST_SCALE = 1e10;

/** The same finding, scaled so that its numbers are whole and have no common factor, and certified afresh. */
export function scaledToWhole(target: Target, finding: Finding): Finding {
  const { family, origin, instance } = finding;
  const ray = family && rayOf(instance.machines, family);
  const numbers = ray?.base ?? numbersOf(instanceFromJson(instance).jobs);
  if (!numbers.every((number) => number.isRational))
    throw new InputError(
      'no scale makes its irrational numbers whole; give up a little ratio, as with --give-up 0.001',
    );
  const scale = wholeScale(numbers);
  const scaled = {
    machines: instance.machines,
    jobs: mapJobs(instanceFromJson(instance).jobs, (number) => number.mul(scale)),
  };
  const result = certify(target, scaled, origin, { ...DEFAULT_BUDGET, hint: assignmentOf(finding.optSchedule) });
  const trace =
    ray &&
    traceRay(
      target,
      { ...ray, base: ray.base.map((number) => number.mul(scale)) },
      readBack(family.xi).mul(scale),
      assignmentOf(result.optSchedule),
    );
  const limit = trace ? readBack(trace.alg.base).div(readBack(trace.opt.base)) : readBack(result.ratio.exact);
  if (
    !readBack(result.ratio.exact).eq(readBack(finding.ratio.exact)) ||
    (finding.limit && !limit.eq(readBack(finding.limit.exact)))
  )
    throw new InputError('the policy has a time scale of its own, so the instance cannot be scaled');
  if (!finding.limit) return result;
  return {
    ...result,
    limit: exactNumber(limit),
    sharpening: finding.sharpening,
    family: trace && family ? { ...trace, limitProven: family.limitProven } : null,
  };
}

/**
 * A single instance in small whole numbers whose ratio is at most `loss` below the finding's limit. It tries each
 * scale in turn, with the roundings of the instance itself and of the best point that rounding cannot break.
 */
export async function smallWholeNumbers(
  target: Target,
  finding: Finding,
  loss: Exact,
  deadline: number,
): Promise<Finding> {
  const { instance, machineOf } = sortedWithAssignment(finding);
  const { machines, jobs } = instance;
  const goal = strengthOf(finding).sub(loss);
  const unit = readBack(finding.opt.exact);
  const start = genomeOf({ machines, jobs: mapJobs(jobs, (number) => number.div(unit)) }, machineOf, 1);
  const tools = new SearchTools(target, await hotCopiesOf(target.program), machines, jobs.length);
  const { scorer, programme, random } = tools;
  const genome = tools.newGenome();
  const own = numbersOf(start.size.map((size, job) => ({ release: start.release[job], size })));
  const robustPoint = (scale: number): number[] | undefined => {
    const { rows, objective } = programme.region;
    genome.load(start);
    if (!programme.region.trace(genome)) return undefined;
    for (let row = 0; row < rows.count; row++)
      if (rows.kind[row] !== FIXED)
        rows.margin[row] = (random.uniform() * rows.norm(row) * (rows.kind[row] === STRICT ? 0.6 : 0.4)) / scale;
    const variables = variableCount(jobs.length);
    return programme.simplex.maximise(rows, variables, objective, true)
      ? [...programme.simplex.point.subarray(0, variables)]
      : undefined;
  };
  const roundingsAt = (scale: number): number[][] => {
    random.reseed(String(scale));
    const found: number[][] = [];
    for (let trial = 0, point = own; trial < ROUNDINGS_PER_SCALE; trial++) {
      if (trial % 30 === 29) point = robustPoint(scale) ?? own;
      const spread = trial % 3;
      const whole = point.map((value) => Math.max(0, Math.round(value * scale + spread * (random.uniform() - 0.5))));
      const rounded = jobsOf(whole);
      if (rounded.some(({ release, size }, job) => size === 0 || release < rounded[job - 1]?.release)) continue;
      genome.load({
        ...start,
        release: rounded.map(({ release }) => release / scale),
        size: rounded.map(({ size }) => size / scale),
      });
      scorer.score(genome);
      if (genome.ratio > goal.toNumber() - 1e-13) found.push(whole);
    }
    return found.sort((a, b) => new Set(a).size - new Set(b).size).slice(0, 3);
  };
  for (let scale = 1; scale < LARGEST_SCALE && !isPast(deadline); scale = Math.ceil(scale * 1.003)) {
    for (const whole of supervised(tools, () => roundingsAt(scale))) {
      const candidate = { machines, jobs: jobsOf(whole.map((value) => Exact.of(value))) };
      const result = certify(target, candidate, finding.origin, { ...DEFAULT_BUDGET, hint: machineOf });
      if (goal.le(readBack(result.ratio.exact))) return result;
    }
  }
  throw new InputError(`no instance in small whole numbers was found within ${loss} of its ratio; give up more`);
}
