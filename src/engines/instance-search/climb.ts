import { FIXED, lowerBoundRow } from '../../core/linear/rows.js';
import { Simplex } from '../../core/linear/simplex.js';
import { releaseVariable, sizeVariable, variableCount } from '../../core/model/variables.js';
import { TICK } from '../../core/numbers/floats.js';
import type { Target } from '../../core/policies/target.js';
import { Genome, type Migrant } from './genome.js';
import type { Random } from './random.js';
import { TracedRegion } from './region.js';
import type { Scorer } from './scorer.js';

/** Ratios closer than this are one and the same vertex, seen through different margins. */
export const SAME_RATIO = 2e-7;

/** With many jobs, a climb could creep on through hundreds of regions for next to nothing. */
const MOST_REGIONS = 30;

export interface ClimbLimits {
  /** The least size, as a share of OPT. */
  smallest: number;
  /** A programme is given up as soon as its optimum is known to be below this. */
  floor: number;
  /** The hashes of the regions that need no programme, to which each new one is added. */
  known?: Set<number>;
}

const NO_LIMITS: ClimbLimits = { smallest: 0, floor: Number.NEGATIVE_INFINITY };

/** Linear programming as a move: straight to the best vertex of a region, and on across the rows that block it. */
export class Climber {
  readonly region: TracedRegion;
  readonly simplex: Simplex;
  private readonly vertex: Genome;
  private readonly probe: Genome;
  private readonly crossing: Genome;
  private limits = NO_LIMITS;

  constructor(
    target: Target,
    private readonly scorer: Scorer,
    private readonly random: Random,
    capacity: number,
  ) {
    this.region = new TracedRegion(target, scorer, capacity);
    this.simplex = new Simplex(variableCount(capacity));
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
      if (rescheduled || !this.cross(crossing)) {
        if (!rescheduled && failures > 0) break;
        crossing.copy(vertex);
      }
    }
    return solved;
  }

  /** Moves the genome to where the policy does here what it did there, at `params`. Returns whether it can. */
  carryOver(genome: Genome, params: Migrant['params']): boolean {
    const isPossible = this.findVertex(genome, params);
    if (isPossible) genome.copy(this.vertex);
    return isPossible;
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

  private findVertex(from: Genome, params?: Migrant['params']): boolean {
    const { region, simplex, random, vertex, scorer } = this;
    if (scorer.effort.candidatesLeft <= 0) return false;
    scorer.effort.candidates++;
    if (!region.trace(from, params)) return false;
    const { rows, objective } = region;
    const { smallest, floor, known } = this.limits;
    if (known && known.size === known.add(rows.hash).size) return false;
    for (let job = 0; job < from.count; job++) rows.constant[lowerBoundRow(sizeVariable(job))] -= smallest;
    // The margins let a vertex survive rounding to the grid.
    for (let row = 0; row < rows.count; row++) {
      if (rows.kind[row] !== FIXED) rows.margin[row] = TICK * (0.5 * rows.norm(row) + 0.25);
    }
    // A slight random tilt picks one of the many equally good vertices, and keeps the simplex from cycling.
    for (let variable = 0; variable < variableCount(from.count); variable++)
      objective[variable] += (random.uniform() - 0.5) * 1e-7;
    simplex.floor = floor;
    const solved = simplex.maximise(rows, variableCount(from.count), objective, true);
    scorer.effort.work += 2 * simplex.work;
    simplex.work = 0;
    if (!solved) return false;
    this.probe.copy(from);
    vertex.copy(from);
    this.place(vertex, 0, 0);
    return true;
  }

  /** Looks for a blocking row beyond which the ratio does not drop, and puts `crossing` just past it. */
  private cross(crossing: Genome): boolean {
    const { simplex, probe, vertex } = this;
    const { rows } = this.region;
    const variables = variableCount(probe.count);
    const first = this.random.below(variables);
    for (let offset = 0; offset < variables; offset++) {
      const tight = (first + offset) % variables;
      const row = simplex.basis[tight];
      if (simplex.price[tight] < 1e-5 || rows.kind[row] === FIXED || row < 2 * variables) continue;
      crossing.copy(probe);
      this.place(crossing, tight, -2 * rows.margin[row] - TICK);
      if (crossing.ratio > vertex.ratio - 1e-6) return true;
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
