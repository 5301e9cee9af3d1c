import { memberOf } from '../../core/findings/family.js';
import { assignmentOf, type Finding } from '../../core/findings/finding.js';
import { solveExactly } from '../../core/linear/exact-simplex.js';
import { type Constraint, constantOf, difference, valueAt, variableOf } from '../../core/linear/form.js';
import { Untraceable } from '../../core/linear/untraceable.js';
import { arrivalOrder, type Job, parseQuantity } from '../../core/model/instance.js';
import { jobsOf, numbersOf } from '../../core/model/variables.js';
import { Exact } from '../../core/numbers/exact.js';
import { simplestFraction } from '../../core/numbers/floats.js';
import { readBack } from '../../core/numbers/parse.js';
import { commonDenominator } from '../../core/numbers/scaling.js';
import { muted } from '../../core/policies/checks/printing.js';
import { guarded } from '../../core/policies/exact-run.js';
import type { Target } from '../../core/policies/target.js';
import { decideExactly } from '../prover/exact-decision.js';
import { type Condition, holdsAt, simplified } from './conditions.js';
import { linearAt, type Shared, shared, solved, topAt } from './equations.js';
import { Fraction } from './fraction.js';
import { rayAndXi } from './narrate.js';
import {
  combination,
  type ParametricForm,
  type ParametricRow,
  type ParametricRun,
  parametricRun,
} from './parametric-run.js';
import { Polynomial } from './polynomial.js';

const NUDGE = Exact.of(1, 10 ** 12);
const MOST_TRIES = 4;
/** A run with symbols is slow through no fault of the policy, so the caller limits the time. */
export const PATIENCE_SECONDS = 1e6;

/** A finding for all parameters that meet the conditions. Variable `i` of a polynomial is the parameter `names[i]`. */
export interface Formula {
  names: string[];
  /** `base + slope · ξ`, for every small enough ξ > 0. */
  jobs: Job<{ base: Fraction; slope: Exact }>[];
  /** What ALG tends to, while OPT tends to at most `unit`. */
  alg: Fraction;
  unit: Exact;
  limit: Fraction;
  /** Beside the ranges that the policy declares. */
  conditions: Condition[];
  ranges: Condition[];
}

/** The finding must be sharpened. Throws `Untraceable` where there is no formula. */
export function formulaOf(target: Target, finding: Finding): Formula {
  const { ray, xi } = rayAndXi(finding);
  const order = arrivalOrder(memberOf(ray, xi).jobs);
  const sorted = <N>(numbers: readonly N[]): N[] => numbersOf(order.map((job) => jobsOf(numbers)[job]));
  const [base, slope] = [sorted(ray.base), sorted(ray.slope)];
  const member = memberOf({ ...ray, base, slope }, xi);
  const unit = readBack(finding.family?.opt.base ?? finding.opt.exact);
  const machineOf = assignmentOf(finding.optSchedule);
  const offline = order.map((job) => machineOf[job]);
  const run = muted(() =>
    guarded(target, member, (fresh) => parametricRun(fresh, member, offline, unit), PATIENCE_SECONDS),
  );
  const own = Object.values(target.params);
  const tight = run.rows.filter(({ form }) => valueAt(linearAt(form, own), base).isZero);
  const direction =
    directionFor(
      tight.filter(({ isOffline }) => !isOffline),
      own,
      base.length,
    ) ?? slope;
  // Where rows are tight by coincidence, the finding lies on the edge of a formula. The fewer such edges the better.
  let best: { point: Shared; demands: Condition[]; edges: number } | undefined;
  for (let attempt = 0; attempt < MOST_TRIES && best?.edges !== 0; attempt++) {
    const nearby = own.map((value, index) =>
      value.add(NUDGE.mul(Exact.of(((attempt >> (index % 2)) & 1 ? -1 : 1) * (3 + 4 * index)))),
    );
    const point = solvedPoint(run, tight, base, own, nearby);
    const demands = demandsOf(run, point, direction, own);
    const onEdge = demands.filter(({ polynomial }) => !polynomial.isZero && polynomial.valueAt(own).isZero);
    const edges = new Set(onEdge.map(({ polynomial }) => polynomial.key)).size;
    if (demands.every((demand) => holdsAt(demand, own)) && !(best && best.edges <= edges))
      best = { point, demands, edges };
  }
  if (!best) throw new Untraceable('its tight rows do not fix one family around these parameters');
  const ranges = rangesOf(target);
  const conditions = simplified(best.demands, ranges, own);
  const { point } = best;
  const end = shared(run.alg);
  const alg = Fraction.of(topAt(end.tops, point), point.bottom.mul(end.bottom));
  return {
    names: Object.keys(target.params),
    jobs: jobsOf(point.tops.map((top, place) => ({ base: Fraction.of(top, point.bottom), slope: direction[place] }))),
    alg,
    unit,
    limit: alg.div(Fraction.constant(unit)),
    conditions,
    ranges: ranges.filter((range) => conditions.every(({ polynomial }) => polynomial.key !== range.polynomial.key)),
  };
}

/** A whole direction into the region that stays one when the parameters move a little, if there is any. */
function directionFor(tight: readonly ParametricRow[], own: readonly Exact[], variables: number): Exact[] | undefined {
  if (!tight.some(({ strict }) => strict)) return new Array<Exact>(variables).fill(Exact.ZERO);
  // A rational point near the parameters serves as well, since every row that depends on them is strict.
  const near = own.map(nearestSimple);
  const rows = tight.map(({ form, strict }): Constraint => {
    const { terms } = linearAt(form, near);
    const negated = [...terms].map(([place, value]) => [variables + place, value.neg()] as const);
    const isStrict = strict || form.some((entry) => !entry.isConstant);
    return { linear: { terms: new Map([...terms, ...negated]), constant: Exact.of(isStrict ? -1 : 0) }, strict: false };
  });
  const decision = decideExactly(2 * variables, rows);
  if (decision.kind === 'infeasible') return undefined;
  const steps = decision.point.slice(0, variables).map((step, place) => step.sub(decision.point[variables + place]));
  const works = (direction: readonly Exact[]): boolean =>
    rows.every(
      ({ linear }) =>
        valueAt({ ...linear, constant: Exact.ZERO }, [...direction, ...direction.map(() => Exact.ZERO)]).sign() >=
        -linear.constant.sign(),
    );
  const scales = [1n, 2n, 3n, 5n, 10n, 100n, commonDenominator(steps)];
  return scales
    .map((scale) => steps.map((step) => Exact.of(step.mul(Exact.of(scale)).add(Exact.of(1, 2)).floor())))
    .find(works);
}

function nearestSimple(value: Exact): Exact {
  if (value.isRational) return value;
  const size = Math.abs(value.toNumber());
  return simplestFraction(size * (1 - 1e-7), size * (1 + 1e-7)).mul(Exact.of(value.sign()));
}

/**
 * Solves enough tight rows to fix every number. Those that limit ALG at nearby parameters come first, then those that
 * would otherwise break there. Numbers that are still free keep their ties, or else their values.
 */
function solvedPoint(
  run: ParametricRun,
  tight: readonly ParametricRow[],
  base: readonly Exact[],
  own: readonly Exact[],
  nearby: readonly Exact[],
): Shared {
  const linears = tight.map(({ form }) => linearAt(form, nearby));
  const reach = Exact.of(1, 10 ** 6);
  const box = base.flatMap((value, place) => [
    difference(variableOf(place), constantOf(value.sub(reach))),
    difference(constantOf(value.add(reach)), variableOf(place)),
  ]);
  const constraints = [...linears, ...box].map((linear) => ({ linear, strict: false }));
  const bound = base.reduce((most, value) => most.max(value)).add(Exact.ONE);
  const vertex = solveExactly(
    { variables: base.length, bound, constraints, objective: linearAt(run.alg, nearby) },
    Number.POSITIVE_INFINITY,
  );
  const first = tight.filter((_, index) => vertex?.binding.includes(linears[index])).map(({ form }) => form);
  const single = (place: number, entry: Fraction): ParametricForm =>
    run.alg.map((_, other) => (other === place ? entry : Fraction.ZERO));
  const rest = [
    ...tight.map(({ form }) => form).sort((a, b) => weightOf(a) - weightOf(b)),
    ...base.map((value, place) =>
      combination(
        single(place, Fraction.ONE),
        Fraction.constant(nearestSimple(value)).neg(),
        single(base.length, Fraction.ONE),
      ),
    ),
  ];
  for (let round = 0; ; round++) {
    const point = solved([...first, ...rest], own);
    const bottom = point.bottom.valueAt(nearby);
    const values = point.tops.map((top) => top.valueAt(nearby).div(bottom));
    const broken = linears.findIndex(
      (linear, index) => valueAt(linear, values).sign() < 0 && !first.includes(tight[index].form),
    );
    if (broken < 0 || round === base.length) return point;
    first.push(tight[broken].form);
  }
}

function weightOf(form: ParametricForm): number {
  return form.reduce((sum, entry) => sum + (entry.isZero ? 0 : entry.isConstant ? 1 : 100), 0);
}

/** What makes every row hold at `point + ξ · direction`, for all small ξ. An offline row need only hold in the limit. */
function demandsOf(run: ParametricRun, point: Shared, direction: readonly Exact[], own: readonly Exact[]): Condition[] {
  const steps = shared(direction.map(Fraction.constant));
  const demands = new Map<string, Condition>();
  const demand = (polynomial: Polynomial, strict: boolean): void => {
    const primitive = polynomial.isZero ? polynomial : polynomial.div(polynomial.content);
    demands.set(`${primitive.key} ${strict}`, { polynomial: primitive, strict });
  };
  const keepsSign = (polynomial: Polynomial): number => {
    const sign = polynomial.valueAt(own).sign();
    demand(sign < 0 ? polynomial.neg() : polynomial, true);
    return sign;
  };
  const pointSign = keepsSign(point.bottom);
  for (const { form, strict, isOffline } of run.rows) {
    const { tops, bottom } = shared(form);
    const row = keepsSign(bottom) < 0 ? tops.map((top) => top.neg()) : tops;
    const slack = pointSign < 0 ? topAt(row, point).neg() : topAt(row, point);
    const growth = topAt(row.with(-1, Polynomial.ZERO), steps);
    const isSafe = isOffline || (growth.isConstant && growth.valueAt(own).sign() >= Number(strict));
    const isTight = !isSafe && slack.valueAt(own).isZero;
    demand(slack, !isSafe && !isTight);
    if (isTight) demand(growth, strict);
  }
  for (const { top, bottom } of run.divisors) [top, bottom].map(keepsSign);
  return [...demands.values()];
}

function rangesOf({ policy }: Target): Condition[] {
  return Object.values(policy.params ?? {}).flatMap((parameter, index) =>
    (['min', 'above', 'max', 'below'] as const).flatMap((key) => {
      const bound = parameter[key] === undefined ? undefined : parseQuantity(parameter[key]);
      if (!bound?.isRational) return [];
      const { top } = Fraction.of(Polynomial.variable(index)).sub(Fraction.constant(bound));
      return {
        polynomial: key === 'min' || key === 'above' ? top : top.neg(),
        strict: key === 'above' || key === 'below',
      };
    }),
  );
}
