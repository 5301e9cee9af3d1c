import { InputError } from '../../core/errors.js';
import { certify } from '../../core/findings/certify.js';
import { rayOf, traceRay } from '../../core/findings/family.js';
import { assignmentOf, exactNumber, type Finding } from '../../core/findings/finding.js';
import { instanceFromJson, mapJobs } from '../../core/model/instance.js';
import { numbersOf } from '../../core/model/variables.js';
import { readBack } from '../../core/numbers/parse.js';
import { wholeScale } from '../../core/numbers/scaling.js';
import { DEFAULT_BUDGET } from '../../core/optimum/optimum.js';
import type { Target } from '../../core/policies/target.js';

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
