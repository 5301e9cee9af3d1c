// The linear programme of a climb's last step, again in exact arithmetic.
import { solveExactly, type Vertex } from '../../core/linear/exact-simplex.js';
import { addMultiple, constantOf, difference, equation, type Linear, variableOf } from '../../core/linear/form.js';
import { Exact } from '../../core/numbers/exact.js';
import { type Chain, makespans, type Strategy } from './chains.js';
import { optOf, releaseOf, releaseOrder, sizeOf, type TreeRegion, worstChain } from './climb.js';
import { closedFormOf, DIGITS } from './closed-form.js';
import type { Evaluator } from './evaluator.js';
import type { Batch, Scored } from './tree.js';

const MOST_ANSWERS = 60;
const LARGEST = Exact.of(10_000);
const SMALLEST_SIZE = Exact.of(1, 1000);
/** Newton's method doubles the ten digits that a climb gives, twice. */
const NEWTON_DIGITS = [12, 24];

export interface ExactNumbers {
  /** With the first size as the unit. */
  batches: { release: Exact; size: Exact }[];
  /** Otherwise they are long fractions that come very close to the best ratio. */
  isClosedForm: boolean;
}

export function decimal(value: Exact, digits: number): Exact {
  const scale = 10n ** BigInt(digits);
  return Exact.of(value.mul(Exact.of(scale)).floor(), scale);
}

export function fromFloat(value: number): Exact {
  return Exact.of(Math.round(value * 1e14), 10n ** 14n);
}

function endOf({ since, jobs }: Chain): Linear {
  return jobs.reduce((sum, job) => addMultiple(sum, Exact.ONE, variableOf(sizeOf(job))), variableOf(releaseOf(since)));
}

/** Maximises the margin by which every chain of the policy ends after `ratio` times OPT. */
function solve(
  shape: readonly Batch[],
  { offline, online }: TreeRegion,
  ratio: Exact,
  deadline: number,
): Vertex | undefined {
  // Variables cannot be negative, and the margin can.
  const margin = difference(variableOf(3 * shape.length), constantOf(Exact.ONE));
  const rows = [
    ...shape.map((_, batch) => difference(variableOf(sizeOf(batch)), constantOf(SMALLEST_SIZE))),
    ...releaseOrder(shape).map((pair) => difference(variableOf(releaseOf(pair[1])), variableOf(releaseOf(pair[0])))),
    ...offline.map((chain) => difference(variableOf(optOf(chain.play)), endOf(chain))),
    ...online.map((chain) => difference(addMultiple(endOf(chain), ratio.neg(), variableOf(optOf(chain.play))), margin)),
  ];
  const constraints = [
    ...equation(variableOf(releaseOf(0))),
    ...equation(difference(variableOf(sizeOf(0)), constantOf(Exact.ONE))),
    ...rows.map((linear) => ({ linear, strict: false })),
  ];
  return solveExactly({ variables: 3 * shape.length + 1, bound: LARGEST, constraints, objective: margin }, deadline);
}

/** The ratio at which the margin vanishes, to `DIGITS` digits. */
function preciseRatio(top: Scored, region: TreeRegion, deadline: number): Exact | undefined {
  let ratio = fromFloat(top.ratio);
  for (const digits of NEWTON_DIGITS) {
    const step = Exact.of(1n, 10n ** BigInt(digits));
    const from = decimal(ratio, digits);
    const [here, there] = [from, from.sub(step)].map((near) => solve(top.batches, region, near, deadline)?.value);
    if (!here || !there || here.eq(there)) return undefined;
    ratio = from.add(here.mul(step).div(there.sub(here)));
  }
  return Math.abs(ratio.toNumber() - top.ratio) < 1e-7 ? decimal(ratio, DIGITS + 4) : undefined;
}

/** Exact numbers for the top of a climb. Whether they force their ratio is still for the checker to say. */
export function exactNumbers(
  top: Scored,
  found: TreeRegion,
  evaluator: Evaluator,
  deadline: number,
): ExactNumbers | undefined {
  const region = { ...found, online: [...found.online] };
  const precise = preciseRatio(top, region, deadline);
  if (!precise) return undefined;
  const guess = closedFormOf(precise);
  const isClosedForm = !!guess && !!solve(top.batches, region, guess, deadline)?.value.isZero;
  const ratio = guess && isClosedForm ? guess : decimal(precise, 14);
  const opt = makespans(region.offline, top.batches);
  // Where the best numbers are not unique, a corner of the programme may lie beyond what its rows know.
  for (let answers = 0; answers < MOST_ANSWERS; answers++) {
    const point = solve(top.batches, region, ratio, deadline)?.point;
    if (!point) return undefined;
    const batches = top.batches.map((_, batch) => ({ release: point[releaseOf(batch)], size: point[sizeOf(batch)] }));
    const rounded = top.batches.map((batch, index) => {
      return { ...batch, release: batches[index].release.toNumber(), size: batches[index].size.toNumber() };
    });
    const answer: Strategy[] = [];
    const floor = ratio.toNumber() - 1e-10;
    if (evaluator.ratio({ ...top, batches: rounded }, floor, answer) > floor) return { batches, isClosedForm };
    region.online.push(worstChain(answer[0], top.batches, opt));
  }
  return undefined;
}
