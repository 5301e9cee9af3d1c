import { isDeepStrictEqual } from 'node:util';
import { ExactTracer } from '../linear/exact-tracer.js';
import { makespanOfJobs } from '../linear/makespan.js';
import { arrivalOrder, instanceToJson } from '../model/instance.js';
import { exactArithmetic } from '../numbers/arithmetic.js';
import { Exact } from '../numbers/exact.js';
import { readBack } from '../numbers/parse.js';
import { observed, runExactly } from '../policies/exact-run.js';
import type { Target } from '../policies/target.js';
import { differenceInRun, flawInLabels } from './check-run.js';
import { demand, Unsettled } from './false-claim.js';
import { affineOf, formsOf, memberOf, type Ray, rangeOf, rayOf } from './family.js';
import { type Affine, affineAt, assignmentOf, type Family, type Finding, mapTimes, scheduleToJson } from './finding.js';

const MOST_PIECES = 2000;
const TWO = Exact.of(2);

/** Checks that the family's formulas hold for every 0 < ξ < xiMax. The finding must be in standard form. */
export function checkFamily(finding: Finding, family: Family, target: Target): void {
  const ray = rayOf(finding.instance.machines, family);
  const [xi, xiMax] = [readBack(family.xi), readBack(family.xiMax)];
  demand(xi.sign() > 0 && xi.lt(xiMax), `its xi must lie between 0 and xiMax = ${xiMax}`);
  demand(
    isDeepStrictEqual(instanceToJson(memberOf(ray, xi)), finding.instance),
    `its instance is not the member of its family at xi = ${xi}`,
  );
  const order = arrivalOrder(memberOf(ray, xi).jobs);
  const machineOf = assignmentOf(finding.optSchedule);
  const machines = order.map((job) => machineOf[job]);
  // These claims are linear or convex in ξ, so they hold throughout if they hold at both ends.
  for (const end of [Exact.ZERO, xiMax]) {
    const member = memberOf(ray, end);
    const isInstance = member.jobs.every(({ release, size }) => release.sign() >= 0 && size.sign() >= 0);
    demand(isInstance, `its family has a negative release or size near xi = ${end}`);
    const flaw = flawInLabels(
      ray.machines,
      mapTimes(family.algSchedule, (time) => affineAt(time, end)),
    );
    demand(!flaw, `the algSchedule of its family is not feasible near xi = ${end}: ${flaw}`);
    const makespan = makespanOfJobs(
      exactArithmetic,
      order.map((job) => member.jobs[job]),
      machines,
    );
    const bound = affineAt(family.opt, end);
    demand(
      end.isZero ? makespan.eq(bound) : makespan.le(bound),
      `the offline schedule of its family ends at ${makespan}, not ${bound}, at xi = ${end}`,
    );
  }
  demand(String(affineAt(family.opt, xi)) === finding.opt.exact, 'the opt of its family is not its own opt');
  checkRuns(family, target, ray, xi, xiMax);
}

/**
 * One trace covers the stretch of ξ on which every comparison comes out alike. A comparison may flip without
 * changing the run, so the range is covered stretch by stretch, with the points between them run on their own.
 */
function checkRuns(family: Family, target: Target, ray: Ray, xi: Exact, xiMax: Exact): void {
  const gaps = [{ from: Exact.ZERO, to: xiMax, inside: xi }];
  const between = (from: Exact, to: Exact): number => gaps.push({ from, to, inside: from.add(to).div(TWO) });
  for (const [count, { from, to, inside }] of gaps.entries()) {
    if (count >= MOST_PIECES)
      throw new Unsettled(`its family changes course more than ${MOST_PIECES} times, too often to check`);
    const { low, high } = checkAround(family, target, ray, inside);
    for (const point of [low, high]) if (point && from.lt(point) && point.lt(to)) checkAt(family, target, ray, point);
    if (low && from.lt(low)) between(from, low);
    if (high?.lt(to)) between(high, to);
  }
}

function checkAround(family: Family, target: Target, ray: Ray, xi: Exact): { low?: Exact; high?: Exact } {
  const member = memberOf(ray, xi);
  const order = arrivalOrder(member.jobs);
  const tracer = new ExactTracer();
  const instance = tracer.instance(ray.machines, formsOf(ray, order), [xi]);
  demand(instance, `its family is no instance at xi = ${xi}`);
  const run = observed(target, member, (fresh) => tracer.run(fresh, instance));
  const range = rangeOf(tracer.constraints);
  if (range.low && range.high?.eq(range.low)) return range;
  const spelled = ({ base, slope }: Affine): string => `${base} + (${slope}) xi`;
  const actual = run.schedule.map((stint) => ({ ...stint, job: order[stint.job] }));
  const difference = differenceInRun(
    mapTimes(family.algSchedule, spelled),
    mapTimes(actual, (time) => spelled(affineOf(time))),
  );
  demand(!difference, `the algSchedule of its family is not what the policy does near xi = ${xi}: ${difference}`);
  const alg = spelled(affineOf(run.makespan));
  demand(alg === spelled(family.alg), `its family has alg = ${alg} near xi = ${xi}`);
  return range;
}

function checkAt(family: Family, target: Target, ray: Ray, xi: Exact): void {
  const run = runExactly(target, memberOf(ray, xi));
  const claimed = mapTimes(family.algSchedule, (time) => String(affineAt(time, xi)));
  const difference = differenceInRun(claimed, scheduleToJson(run.schedule));
  demand(!difference, `the algSchedule of its family is not what the policy does at xi = ${xi}: ${difference}`);
  demand(run.makespan.eq(affineAt(family.alg, xi)), `its family has alg = ${run.makespan} at xi = ${xi}`);
}
