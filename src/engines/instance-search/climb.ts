import { FIXED, lowerBoundRow } from '../../core/linear/rows.js';
import { Simplex } from '../../core/linear/simplex.js';
import { releaseVariable, sizeVariable, variableCount } from '../../core/model/variables.js';
import { type Easing, TICK } from '../../core/numbers/floats.js';
import type { HotCopy } from '../../core/policies/hot-copy.js';
import type { Target } from '../../core/policies/target.js';
import type { Random } from '../../core/random.js';
import { Genome } from './genome.js';
import { type Origin, TracedRegion } from './region.js';
import type { Scorer } from './scorer.js';
import type { WarmStart } from './warm-start.js';

/** Ratios closer than this are one and the same vertex, seen through different margins. */
export const SAME_RATIO = 2e-7;

/** With many jobs, a climb could creep on through hundreds of regions for next to nothing. */
const MOST_REGIONS = 30;

export interface ClimbLimits {
  /** The least size, as a share of OPT. */
  smallest: number;
  /** How many times the least margin a vertex leaves in each comparison. */
  margin: number;
  /** A programme is given up as soon as its optimum is known to be below this. */
  floor: number;
  /** The hashes of the regions that need no programme, to which each new one is added. */
  known?: Set<number>;
  /** The basis to start from. */
  warm?: WarmStart;
  /** See `TracedRegion`. */
  isLoose?: boolean;
}

/** A row that is this near the genome is likely to be tight at the vertex. */
const NEAR = 0.01;

/** A step across a row that costs more than this has changed the run. */
const LEAST_FALL = 3e-5;

const NO_LIMITS: ClimbLimits = { smallest: 0, margin: 1, floor: Number.NEGATIVE_INFINITY };

/** Linear programming as a move: straight to the best vertex of a region, and on across the rows that block it. */
export class Climber {
  readonly region: TracedRegion;
  readonly simplex: Simplex;
  readonly vertex: Genome;
  /** The genome that was last traced. Its jobs are in the order of the programme's variables. */
  readonly traced: Genome;
  private readonly crossing: Genome;
  private readonly start: Float64Array;
  /** A random number for each variable. */
  private readonly tags: Int32Array;
  private limits = NO_LIMITS;

  constructor(
    target: Target,
    private readonly scorer: Scorer,
    private readonly random: Random,
    hot: HotCopy,
    capacity: number,
  ) {
    this.region = new TracedRegion(target, scorer, hot, capacity);
    this.simplex = new Simplex(variableCount(capacity));
    this.start = new Float64Array(variableCount(capacity));
    this.tags = new Int32Array(variableCount(capacity));
    this.vertex = new Genome(capacity);
    this.traced = new Genome(capacity);
    this.crossing = new Genome(capacity);
  }

  /**
   * Improves a scored genome until `patience` regions in a row bring nothing, or one does while the ratio is below
   * `promising`. Returns false if no programme could be solved.
   */
  climb(genome: Genome, patience: number, promising = 0): boolean {
    const { vertex, crossing, scorer } = this;
    crossing.copy(genome);
    let solved = false;
    for (
      let regions = 0, failures = 0;
      regions < MOST_REGIONS && failures < patience && !scorer.effort.spent;
      regions++
    ) {
      if (!this.findVertex(crossing)) break;
      solved = true;
      const rescheduled = scorer.solve(vertex);
      failures = vertex.ratio > genome.ratio + SAME_RATIO ? 0 : failures + 1;
      if (vertex.ratio > genome.ratio - 1e-9) genome.copy(vertex);
      if ((failures > 0 || (this.limits !== NO_LIMITS && !rescheduled)) && genome.ratio < promising) break;
      if (rescheduled || !this.cross(crossing, vertex.ratio - 1e-6 * this.limits.margin)) {
        if (!rescheduled && failures > 0) break;
        crossing.copy(vertex);
      }
    }
    return solved;
  }

  /** The same without crossing a row. Returns whether it ended on a vertex whose offline schedule is optimal. */
  climbInPlace(genome: Genome): boolean {
    for (let regions = 0; regions < MOST_REGIONS && this.findVertex(genome); regions++) {
      genome.copy(this.vertex);
      this.scorer.solve(genome);
      if (genome.ratio < this.simplex.value + SAME_RATIO * this.limits.margin) return true;
    }
    return false;
  }

  /** Moves the genome to where the policy does here what it did at its origin. Returns whether it can. */
  carryOver(genome: Genome, origin: Origin): boolean {
    const isPossible = this.findVertex(genome, origin);
    if (isPossible) genome.copy(this.vertex);
    return isPossible;
  }

  /** The optimum of the genome's programme with another value for one constant, or NaN if there is none. */
  valueWith(genome: Genome, recorded: Easing): number {
    const { objective } = this.region;
    if (!this.region.trace(genome, undefined, recorded) || !this.solve(genome)) return Number.NaN;
    return this.simplex.point
      .subarray(0, variableCount(genome.count))
      .reduce((sum, value, variable) => sum + value * Math.round(objective[variable] * 1e6) * 1e-6, 0);
  }

  /** Puts the genome just past a row that holds its vertex back, whatever the ratio does there. No restart may go. */
  crossAnyRow(genome: Genome): boolean {
    return this.findVertex(genome) && this.cross(genome, 0, this.vertex.restarts);
  }

  /** Puts the genome past every row that holds the last vertex back without a fall in the ratio. Returns whether any does. */
  crossAll(genome: Genome): boolean {
    const { simplex, traced, crossing, vertex } = this;
    const { rows } = this.region;
    const variables = variableCount(traced.count);
    const first = this.random.below(variables);
    let isPast = false;
    for (let offset = 0; offset < variables; offset++) {
      const tight = (first + offset) % variables;
      if (!this.isBlocking(tight) || simplex.basis[tight] >= this.region.runRows) continue;
      const distance = -2 * rows.margin[simplex.basis[tight]] - TICK;
      crossing.copy(traced);
      this.place(crossing, tight, distance);
      if (crossing.ratio < vertex.ratio - LEAST_FALL) continue;
      // The edges loosen one row each, so the steps add up.
      for (let variable = 0; variable < variables; variable++)
        simplex.point[variable] += distance * simplex.edges[tight * variables + variable];
      genome.copy(crossing);
      isPast = true;
    }
    return isPast;
  }

  saveBasis(warm: WarmStart): void {
    warm.save(this.simplex, this.region.rows, this.tags, this.vertex);
  }

  /** While `work` runs, every programme is subject to the limits. */
  within<T>(limits: ClimbLimits, work: () => T): T {
    this.limits = limits;
    this.region.isLoose = limits.isLoose ?? false;
    try {
      return work();
    } finally {
      this.limits = NO_LIMITS;
      this.region.isLoose = false;
    }
  }

  findVertex(from: Genome, origin?: Origin): boolean {
    const { region, vertex, scorer } = this;
    if (scorer.effort.candidatesLeft <= 0) return false;
    scorer.effort.candidates++;
    if (!region.trace(from, origin)) return false;
    const { known } = this.limits;
    if ((known && known.size === known.add(region.hash).size) || !this.solve(from)) return false;
    this.traced.copy(from);
    vertex.copy(from);
    this.place(vertex, 0, 0);
    return true;
  }

  private solve(genome: Genome): boolean {
    const { release, size, count } = genome;
    const { tags } = this;
    const { warm } = this.limits;
    const { simplex, random, scorer, limits, start } = this;
    const { rows, objective } = this.region;
    const { begin, column, coefficient } = rows;
    for (let job = 0; job < count; job++) {
      start[releaseVariable(job)] = release[job];
      start[sizeVariable(job)] = size[job];
      rows.constant[lowerBoundRow(sizeVariable(job))] -= limits.smallest;
    }
    for (let row = 0, entry = 0; row < rows.count; row++) {
      let slack = rows.constant[row];
      let norm = 0;
      for (const end = begin[row + 1]; entry < end; entry++) {
        slack += coefficient[entry] * start[column[entry]];
        norm += Math.abs(coefficient[entry]);
      }
      // The margins let a vertex survive rounding to the grid.
      if (rows.kind[row] !== FIXED) rows.margin[row] = limits.margin * TICK * (0.5 * norm + 0.25);
      if (slack < NEAR * norm || (rows.kind[row] === FIXED && row >= 2 * variableCount(count))) simplex.expect(row);
    }
    // A slight random tilt picks one of the many equally good vertices, and keeps the simplex from cycling.
    const isWarm = warm?.tag(genome, tags, random);
    for (let variable = 0; variable < variableCount(count); variable++) {
      if (!isWarm) tags[variable] = random.bits();
      objective[variable] += (tags[variable] * 2 ** -30 - 0.5) * 1e-7;
    }
    simplex.floor = limits.floor;
    const isSolved =
      isWarm && warm
        ? warm.maximise(simplex, rows, tags, objective)
        : simplex.maximise(rows, variableCount(count), objective, true);
    scorer.effort.work += 2 * simplex.work;
    simplex.work = 0;
    return isSolved;
  }

  /** Looks for a blocking row beyond which the ratio is above `least`, and puts `crossing` just past it. */
  private cross(crossing: Genome, least: number, leastRestarts = 0): boolean {
    const { simplex, traced } = this;
    const { rows } = this.region;
    const variables = variableCount(traced.count);
    const first = this.random.below(variables);
    for (let offset = 0; offset < variables; offset++) {
      const tight = (first + offset) % variables;
      if (!this.isBlocking(tight)) continue;
      crossing.copy(traced);
      this.place(crossing, tight, -2 * rows.margin[simplex.basis[tight]] - TICK);
      if (crossing.ratio > least && crossing.restarts >= leastRestarts) return true;
    }
    return false;
  }

  /** Whether a tight row is one of the run's, and holds the ratio down. */
  private isBlocking(tight: number): boolean {
    const { basis, price, variables } = this.simplex;
    return price[tight] >= 1e-5 && this.region.rows.kind[basis[tight]] !== FIXED && basis[tight] >= 2 * variables;
  }

  /** Scores the point at `distance` from the vertex along one of its edges. */
  private place(genome: Genome, edge: number, distance: number): void {
    const { point, edges } = this.simplex;
    const along = edge * variableCount(genome.count);
    for (let job = 0; job < genome.count; job++) {
      genome.release[job] = point[releaseVariable(job)] + distance * edges[along + releaseVariable(job)];
      genome.size[job] = point[sizeVariable(job)] + distance * edges[along + sizeVariable(job)];
    }
    genome.tidy();
    this.scorer.score(genome);
  }
}
