import { isPast } from '../../core/deadline.js';
import { certify } from '../../core/findings/certify.js';
import { isNear, memberOf, type Ray, type RayTrace, traceRay } from '../../core/findings/family.js';
import { affineAt, assignmentOf, exactNumber, type Finding } from '../../core/findings/finding.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import type { Optimum } from '../../core/optimum/optimum.js';
import type { SharpenContext } from './context.js';

const EXPONENTS = [...Array.from({ length: 20 }, (_, index) => 6 + index), 30, 40, 60, 100, 200];

/**
 * Certifies a member of the ray, at the largest power of ten for ξ that is close to the limit and no worse than
 * the starting instance. Returns undefined if ALG does not tend to `alg` along the ray.
 */
export function certifyRay(context: SharpenContext, ray: Ray, alg: Exact, atZero: Optimum): Finding | undefined {
  const { target, origin, budget, startingRatio } = context;
  const limit = alg.div(atZero.makespan);
  const isGood = (ratio: Exact): boolean =>
    isNear(ratio, limit) && (startingRatio.le(ratio) || limit.le(startingRatio));
  let guide: RayTrace | undefined;
  for (const exponent of EXPONENTS) {
    if (isPast(budget.deadline)) break;
    const xi = Exact.of(1n, 10n ** BigInt(exponent));
    guide ??= traceRay(target, ray, xi, atZero.machineOf);
    if (!guide) continue;
    if (!readBack(guide.alg.base).eq(alg)) break;
    if (!isGood(affineAt(guide.alg, xi).div(affineAt(guide.opt, xi)))) continue;
    const member = certify(target, memberOf(ray, xi), origin, { ...budget, hint: atZero.machineOf });
    const trace = traceRay(target, ray, xi, assignmentOf(member.optSchedule));
    if (!trace || !readBack(trace.opt.base).eq(atZero.makespan) || !isGood(readBack(member.ratio.exact))) continue;
    return {
      ...member,
      limit: exactNumber(limit),
      family: { ...trace, limitProven: atZero.proven },
      sharpening: 'linear',
    };
  }
  return undefined;
}
