import { isPast, partWayTo } from '../../core/deadline.js';
import { certify } from '../../core/findings/certify.js';
import type { Finding } from '../../core/findings/finding.js';
import { type Programme, solveExactly, type Vertex } from '../../core/linear/exact-simplex.js';
import { ExactTracer } from '../../core/linear/exact-tracer.js';
import { type Constraint, constantOf, difference, type Linear, variableOf } from '../../core/linear/form.js';
import type { Instance } from '../../core/model/instance.js';
import {
  isSizeVariable,
  jobsOf,
  numbersOf,
  offlineRow,
  releaseVariable,
  sizeVariable,
} from '../../core/model/variables.js';
import { Exact } from '../../core/numbers/exact.js';
import { solveOptimum } from '../../core/optimum/optimum.js';
import { observed, runExactly } from '../../core/policies/exact-run.js';
import { genomeOf } from '../instance-search/genome.js';
import { supervised } from '../instance-search/supervision.js';
import type { SharpenContext } from './context.js';
import { shortDirection } from './direction.js';
import { certifyRay } from './member.js';
import { simplifyingEquations } from './prettify.js';

/** The instances on which the policy repeats its run on `inside`. */
interface ExactRegion {
  machines: number;
  inside: Exact[];
  constraints: Constraint[];
  alg: Linear;
}

/**
 * The best instances of the region around `instance`, whose jobs are in order of arrival, with OPT at most `unit`.
 * They have the same limit and differ in looks. Throws `Untraceable`.
 */
export function sharpenRegion(
  context: SharpenContext,
  instance: Instance,
  hint: readonly number[],
  unit: Exact,
): Finding[] {
  const { target, budget } = context;
  const { machines } = instance;
  if (isPast(budget.deadline)) return [];
  const inside = numbersOf(instance.jobs);
  const tracer = new ExactTracer();
  const traced = tracer.instance(
    machines,
    inside.map((_, variable) => variableOf(variable)),
    inside,
  );
  if (!traced) return [];
  const alg = observed(target, instance, (fresh) => tracer.run(fresh, traced)).makespan.linear;
  const region = { machines, inside, constraints: tracer.constraints, alg };

  for (let machineOf = hint, round = 0; ; round++) {
    // Any one schedule bounds OPT from above, so ALG / unit never overstates a ratio. Strict rows count as weak here,
    // so the vertex may be only a limit of the region, which `realise` finds out.
    const constraints = [...region.constraints, ...offlineConstraints(machineOf, unit)];
    const programme = { variables: inside.length, bound: unit, constraints, objective: alg };
    const vertex = solveExactly(programme, budget.deadline);
    if (!vertex) return [];
    const optimum = solveOptimum({ machines, jobs: jobsOf(vertex.point) }, { ...budget, hint: machineOf });
    if (
      optimum.makespan.lt(unit) &&
      optimum.machineOf.some((machine, job) => machine !== machineOf[job]) &&
      round < 20
    ) {
      // The vertex fits the new schedule with room to spare, so the next programme can only do as well or better.
      machineOf = optimum.machineOf;
      continue;
    }
    const found: Finding[] = [];
    for (const point of simplePoints(programme, vertex, budget.deadline)) {
      const finding = realise(context, region, point, vertex.value, machineOf);
      if (finding) found.push(finding);
      if ((finding && !finding.family) || isPast(budget.deadline)) break;
    }
    return found;
  }
}

/** The offline schedule ends by `unit`. */
function offlineConstraints(machineOf: readonly number[], unit: Exact): Constraint[] {
  const roomOf = (job: number): Linear =>
    offlineRow(machineOf, job).reduceRight(
      (room, variable) => difference(room, variableOf(variable)),
      constantOf(unit),
    );
  return machineOf.map((_, job) => ({ linear: roomOf(job), strict: false })).reverse();
}

/** First a point with as many ties as possible, then one that keeps clear of strict constraints. */
function* simplePoints(programme: Programme, vertex: Vertex, deadline: number): Generator<Exact[]> {
  const keepsSizePositive = ({ strict, linear }: Constraint): boolean =>
    strict && linear.terms.size === 1 && [...linear.terms.keys()].every(isSizeVariable);
  const seen = new Set<string>();
  for (const keepsClear of [keepsSizePositive, ({ strict }: Constraint): boolean => strict]) {
    // Most of the time left is kept for certifying.
    const patience = partWayTo(deadline, 1 / 3);
    const constraints = [...programme.constraints, ...simplifyingEquations(programme, vertex, keepsClear, patience)];
    const simple = solveExactly({ ...programme, constraints }, deadline);
    // Floats proposed the equations, so they count only if the exact optimum has survived them.
    const { point } = simple?.value.eq(vertex.value) ? simple : vertex;
    if (!seen.has(point.join())) yield point;
    seen.add(point.join());
  }
}

/** The point itself if the policy really reaches `alg` there, and otherwise a family that tends to it. */
function realise(
  context: SharpenContext,
  region: ExactRegion,
  point: Exact[],
  alg: Exact,
  hint: readonly number[],
): Finding | undefined {
  const { target, origin, budget } = context;
  const { machines } = region;
  const instance = { machines, jobs: jobsOf(point) };
  // On a strict row the policy may act differently, so only a real run shows whether the point attains the limit.
  if (instance.jobs.every((job) => !job.size.isZero) && alg.le(runExactly(target, instance).makespan)) {
    const finding = certify(target, instance, origin, { ...budget, hint });
    return { ...finding, limit: finding.ratio, sharpening: 'linear' };
  }
  const atZero = solveOptimum(instance, { ...budget, hint });
  if (atZero.makespan.isZero) return undefined;
  const along = (slope: Exact[]): Finding | undefined =>
    certifyRay(context, { machines, base: point, slope }, alg, atZero);
  const works = directionTest(context, instance, hint, alg);
  const patience = partWayTo(budget.deadline, 1 / 3);
  const short = supervised(context.tools, () => shortDirection(region.constraints, point, works, patience));
  // The region is convex, so the way back to where it was traced always leads into it.
  return (
    (short && along(short.map((step) => Exact.of(step)))) ??
    along(region.inside.map((value, index) => value.sub(point[index])))
  );
}

function directionTest(
  { tools }: SharpenContext,
  instance: Instance,
  machineOf: readonly number[],
  alg: Exact,
): (direction: readonly number[]) => boolean {
  const genome = tools.newGenome();
  const base = genomeOf(instance, machineOf, 1);
  const goal = alg.toNumber();
  return (direction) => {
    const length = 1e-8 / Math.max(1, ...direction.map(Math.abs));
    genome.load(base);
    for (let job = 0; job < genome.count; job++) {
      genome.release[job] += length * direction[releaseVariable(job)];
      genome.size[job] += length * direction[sizeVariable(job)];
      if (genome.size[job] < 1e-15 || genome.release[job] < (job > 0 ? genome.release[job - 1] : 0) - 1e-15)
        return false;
    }
    tools.scorer.score(genome);
    return Math.abs(genome.online - goal) < 1e-6;
  };
}
