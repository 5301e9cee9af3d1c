// From a gesture to an exact number: a tie if one is near, and otherwise a short decimal. Where ALG drops on a tie,
// the worst case lies just beside it, so the tie plus or minus ξ is a stop as well.

import { InputError } from '../../core/errors.js';
import { parseQuantity } from '../../core/model/instance.js';
import type { Parameter } from '../../core/model/policy.js';
import { numbersOf } from '../../core/model/variables.js';
import { Exact } from '../../core/numbers/exact.js';
import { simplestFraction } from '../../core/numbers/floats.js';
import { parseExact, readBack } from '../../core/numbers/parse.js';
import { isInRange, parameterOf } from '../../core/policies/parameters.js';
import type { Target } from '../../core/policies/target.js';
import { constant, decimalOf, parseWithXi, type Quantity, type Reading, spelled, valueWith } from './draft.js';
import type { Move } from './protocol.js';
import { type Ties, tiesAround } from './ties.js';

/** The grid has at least so many points to the unit. */
const GRID_POINTS = { drag: 400, step: 50 };
const [HALF, TEN] = [Exact.of(1, 2), Exact.of(10)];

interface Stop {
  text: string;
  isTie: boolean;
}

/** The values that one number may take. */
interface Domain {
  has(value: Exact): boolean;
  /** The nearest that it has. */
  clamp(value: Exact): Exact;
  isWhole: boolean;
}

export function powerOfTenUpTo(value: Exact): Exact {
  let power = Exact.ONE;
  while (power.le(value)) power = power.mul(TEN);
  while (value.lt(power)) power = power.div(TEN);
  return power;
}

export function parseLength(text: string): Exact {
  const length = readBack(text);
  if (length.sign() > 0) return length;
  throw new InputError(`a length must be more than 0, not ${length}`);
}

/** Without a target, which is when the policy does not load, a job moves along the grid. */
export function stopOf(move: Move, reading: Reading, target: Target | undefined): Stop {
  const { handle } = move;
  if (handle.kind !== 'parameter' && handle.job >= reading.jobs.length)
    throw new InputError(`there is no job ${handle.job + 1} to move`);
  const mover = new Mover(move, reading, target);
  return move.kind === 'drag' ? mover.drag(move.by, move.snapWithin) : mover.step(move.steps, move.snaps);
}

class Mover {
  private readonly from: Exact;
  private readonly unit: Exact;
  private readonly grain: Exact;
  private readonly domain: Domain;

  constructor(
    private readonly move: Move,
    private readonly reading: Reading,
    private readonly target: Target | undefined,
  ) {
    this.from = this.exactly(parseWithXi(move.from));
    this.unit = parseLength(move.unit);
    const grain = powerOfTenUpTo(this.unit.div(Exact.of(GRID_POINTS[move.kind])));
    this.domain = domainOf(move, target, grain);
    this.grain = this.domain.isWhole ? grain.max(Exact.ONE) : grain;
  }

  drag(by: number, snapWithin: number): Stop {
    const [shift, reach] = [by, snapWithin].map((share) => parseExact(share.toFixed(6)).mul(this.unit));
    const pointer = this.from.add(shift);
    const distanceTo = (value: Exact): Exact => value.sub(pointer).max(pointer.sub(value));
    // A drag that comes back changes nothing.
    if (distanceTo(this.from).le(reach.mul(HALF))) return { text: this.move.from, isTie: false };
    const ties = reach.isZero ? undefined : this.tiesAround(pointer);
    const [nearest] = [ties?.below, ties?.above, ...this.peers]
      .flatMap((tie) => (tie && this.allows(tie) ? { tie, distance: distanceTo(this.exactly(tie)) } : []))
      .filter(({ distance }) => distance.lt(reach))
      .sort((a, b) => a.distance.compare(b.distance));
    if (!nearest) return this.onGrid(Exact.of(pointer.div(this.grain).add(HALF).floor()));
    const { tie, distance } = nearest;
    return this.onTie((reach.mul(HALF).lt(distance) && this.beside(tie, ties)) || tie);
  }

  /** To the next point of the grid, or to a tie on the way there. */
  step(steps: number, snaps: boolean): Stop {
    const sign = Exact.of(Math.sign(steps) || 1);
    const index = Exact.of(this.from.mul(sign).div(this.grain).floor()).mul(sign).add(Exact.of(steps));
    // Far closer than ξ, so that no tie lies between.
    const probe = this.from.add(powerOfTenUpTo(this.reading.xi).mul(this.grain).mul(sign).div(Exact.of(1000)));
    const ties = snaps ? this.tiesAround(probe) : undefined;
    const [behind, ahead] = steps > 0 ? [ties?.below, ties?.above] : [ties?.above, ties?.below];
    const progress = (value: Exact): Exact => value.sub(this.from).mul(sign);
    const [next] = [behind && this.beside(behind, ties), ahead && this.beside(ahead, ties), ahead]
      .concat(snaps ? this.peers : [])
      .flatMap((tie) => (tie && this.allows(tie) ? { tie, way: progress(this.exactly(tie)) } : []))
      .filter(({ way }) => way.sign() > 0 && way.le(progress(index.mul(this.grain))))
      .sort((a, b) => a.way.compare(b.way));
    const stop = next ? this.onTie(next.tie) : this.onGrid(index);
    // The end of the range, or a tie that was rounded, must not lead backwards or hold the number for good.
    if (progress(this.exactly(parseWithXi(stop.text))).sign() > 0) return stop;
    return next ? this.step(steps, false) : { text: this.move.from, isTie: false };
  }

  /** Equal sizes and equal releases, which the run may never compare. */
  private get peers(): Quantity[] {
    const { handle } = this.move;
    if (handle.kind === 'parameter') return [];
    return this.reading.jobs.filter((_, job) => job !== handle.job).map((job) => job[handle.kind]);
  }

  private tiesAround(value: Exact): Ties | undefined {
    const { target, domain, reading, move } = this;
    return target && !domain.isWhole && domain.has(value) ? tiesAround(target, reading, move.handle, value) : undefined;
  }

  private beside(tie: Quantity, ties: Ties | undefined): Quantity | undefined {
    const side = tie === ties?.below ? 1 : tie === ties?.above ? -1 : 0;
    const isXiSmall = this.reading.xi.mul(TEN).le(this.grain);
    if (!side || !isXiSmall || !this.allows(tie) || !ties?.isWorseBeside(tie)) return undefined;
    const shifted = { base: tie.base, slope: tie.slope.add(Exact.of(side)) };
    return this.allows(shifted) ? shifted : undefined;
  }

  private onTie(tie: Quantity): Stop {
    const { jobs, xi } = this.reading;
    const hasXi = numbersOf(jobs).some(({ slope }) => !slope.isZero);
    if (this.move.handle.kind !== 'parameter' || !hasXi || !tie.base.isRational || tie.base.sign() <= 0)
      return { text: spelled(tie), isTie: true };
    // A parameter cannot depend on ξ, so it takes the simple fraction to which the tie tends.
    const [value, radius] = [tie.base.toNumber(), Math.min(100 * xi.toNumber(), this.grain.toNumber() / 10)];
    const simple = constant(
      radius > 1e-13 * value ? simplestFraction(Math.max(0, value - radius), value + radius) : tie.base,
    );
    return { text: spelled(this.allows(simple) ? simple : tie), isTie: true };
  }

  private onGrid(index: Exact): Stop {
    const value = this.domain.clamp(index.mul(this.grain));
    return { text: decimalOf(value) ?? String(value), isTie: false };
  }

  private allows(quantity: Quantity): boolean {
    return this.domain.has(this.exactly(quantity));
  }

  private exactly(quantity: Quantity): Exact {
    return valueWith(quantity, this.reading.xi);
  }
}

function domainOf({ handle }: Move, target: Target | undefined, grain: Exact): Domain {
  if (handle.kind === 'parameter' && !target) throw new InputError('a parameter cannot move until the policy loads');
  const range: Parameter =
    handle.kind === 'parameter' && target
      ? parameterOf(target.id.name, target.policy, handle.name)
      : { default: 1, ...(handle.kind === 'size' ? { above: 0 } : { min: 0 }) };
  const margin = range.integer ? Exact.ONE : grain;
  const bound = (text: string | number | undefined): Exact | undefined =>
    text === undefined ? undefined : parseQuantity(text);
  const least = bound(range.min) ?? bound(range.above)?.add(margin);
  const most = bound(range.max) ?? bound(range.below)?.sub(margin);
  return {
    has: (value) => isInRange(range, value),
    clamp: (value) => (most?.lt(value) ? most : value.max(least ?? value)),
    isWhole: range.integer === true,
  };
}
