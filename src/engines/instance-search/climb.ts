import { FIXED, lowerBoundRow } from '../../core/linear/rows.js';
import { Simplex } from '../../core/linear/simplex.js';
import { releaseVariable, sizeVariable, variableCount } from '../../core/model/variables.js';
import { type Easing, TICK } from '../../core/numbers/floats.js';
import type { Target } from '../../core/policies/target.js';
import { Genome } from './genome.js';
import type { HotCopy } from './hot-copy.js';
import type { Random } from './random.js';
import { type Origin, TracedRegion } from './region.js';
import type { Scorer } from './scorer.js';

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
}

/** A row that is this near the genome is likely to be tight at the vertex. */
const NEAR = 0.01;

const NO_LIMITS: ClimbLimits = { smallest: 0, margin: 1, floor: Number.NEGATIVE_INFINITY };

/** Linear programming as a move: straight to the best vertex of a region, and on across the rows that block it. */
export class Climber {
  readonly region: TracedRegion;
  readonly simplex: Simplex;
  private readonly vertex: Genome;
  private readonly probe: Genome;
  private readonly crossing: Genome;
  private readonly start: Float64Array;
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
    this.vertex = new Genome(capacity);
    this.probe = new Genome(capacity);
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

  /** While `work` runs, every programme is subject to the limits. */
  within<T>(limits: ClimbLimits, work: () => T): T {
    this.limits = limits;
    try {
      return work();
    } finally {
      this.limits = NO_LIMITS;
    }
  }

  private findVertex(from: Genome, origin?: Origin): boolean {
    const { region, vertex, scorer } = this;
    if (scorer.effort.candidatesLeft <= 0) return false;
    scorer.effort.candidates++;
    if (!region.trace(from, origin)) return false;
    const { known } = this.limits;
    if ((known && known.size === known.add(region.hash).size) || !this.solve(from)) return false;
    this.probe.copy(from);
    vertex.copy(from);
    this.place(vertex, 0, 0);
    return true;
  }

  private solve({ release, size, count }: Genome): boolean {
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
    for (let variable = 0; variable < variableCount(count); variable++)
      objective[variable] += (random.uniform() - 0.5) * 1e-7;
    simplex.floor = limits.floor;
    const isSolved = simplex.maximise(rows, variableCount(count), objective, true);
    scorer.effort.work += 2 * simplex.work;
    simplex.work = 0;
    return isSolved;
  }

  /** Looks for a blocking row beyond which the ratio is above `least`, and puts `crossing` just past it. */
  private cross(crossing: Genome, least: number, leastRestarts = 0): boolean {
    const { simplex, probe } = this;
    const { rows } = this.region;
    const variables = variableCount(probe.count);
    const first = this.random.below(variables);
    for (let offset = 0; offset < variables; offset++) {
      const tight = (first + offset) % variables;
      const row = simplex.basis[tight];
      if (simplex.price[tight] < 1e-5 || rows.kind[row] === FIXED || row < 2 * variables) continue;
      crossing.copy(probe);
      this.place(crossing, tight, -2 * rows.margin[row] - TICK);
      if (crossing.ratio > least && crossing.restarts >= leastRestarts) return true;
    }
    return false;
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
