import { FIXED, lowerBoundRow } from '../../core/linear/rows.js';
import { Simplex } from '../../core/linear/simplex.js';
import { releaseVariable, sizeVariable, variableCount } from '../../core/model/variables.js';
import { TICK } from '../../core/numbers/floats.js';
import type { HotCopy } from '../../core/policies/hot-copy.js';
import type { Target } from '../../core/policies/target.js';
import type { Random } from '../../core/random.js';
import { Genome } from './genome.js';
import { type Origin, TracedRegion } from './region.js';
import type { Scorer } from './scorer.js';
import type { WarmStart } from './warm-start.js';

/** At the least margin, ratios closer than this are those of one vertex. */
export const SAME_VERTEX = 2e-7;
/** A row that is this near the genome is likely to be tight at the vertex. */
const NEAR = 0.01;
/** A step across a row that costs more than this has changed the run. */
const LEAST_FALL = 3e-5;
const LEAST_PRICE = 1e-5;

export interface Request extends Origin {
  /** The programme is given up as soon as its optimum is known to be below this. */
  floor?: number;
  /** The least size, as a share of OPT. */
  smallest?: number;
  /** The basis to start from. */
  warm?: WarmStart;
}

/** The linear programme that gives the worst instance of a genome's region, and the ways out of that region. */
export class Programme {
  readonly region: TracedRegion;
  readonly simplex: Simplex;
  /** The last solution, scored. */
  readonly vertex: Genome;
  /** The genome that was last traced. Its jobs are in the order of the programme's variables. */
  readonly traced: Genome;
  /** How many ticks a vertex leaves to spare in each comparison. */
  margin = 1;
  private readonly crossing: Genome;
  private readonly start: Float64Array;
  /** A random number for each variable. */
  private readonly tags: Int32Array;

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

  /** Sets `vertex`. Returns false if there is none. */
  solve(genome: Genome, request: Request = {}): boolean {
    if (!this.region.trace(genome, request) || !this.maximise(genome, request)) return false;
    this.traced.copy(genome);
    this.place(this.vertex, 0, 0);
    return true;
  }

  /** Moves the genome to where the policy does here what it did at its origin. Returns whether it can. */
  carryOver(genome: Genome, origin: Origin): boolean {
    const isPossible = this.solve(genome, origin);
    if (isPossible) genome.copy(this.vertex);
    return isPossible;
  }

  /** Puts the genome past each row of the run that holds the vertex back, unless the ratio falls there. Returns whether any did. */
  crossAll(genome: Genome): boolean {
    const { simplex, crossing, vertex } = this;
    const { point, edges, variables, basis, price } = simplex;
    const { rows, runRows } = this.region;
    let isPast = false;
    for (let offset = 0, first = this.random.below(variables); offset < variables; offset++) {
      const tight = (first + offset) % variables;
      const row = basis[tight];
      if (price[tight] < LEAST_PRICE || row < 2 * variables || row >= runRows || rows.kind[row] === FIXED) continue;
      const distance = -2 * rows.margin[row] - TICK;
      this.place(crossing, tight, distance);
      if (crossing.ratio < vertex.ratio - LEAST_FALL) continue;
      // The edges loosen one row each, so the steps add up.
      for (let variable = 0; variable < variables; variable++)
        point[variable] += distance * edges[tight * variables + variable];
      genome.copy(crossing);
      isPast = true;
    }
    return isPast;
  }

  saveBasis(warm: WarmStart): void {
    warm.genome.copy(this.vertex);
    warm.basis.save(this.simplex, this.region.rows, this.tags);
  }

  private maximise(genome: Genome, { warm, smallest = 0, floor = Number.NEGATIVE_INFINITY }: Request): boolean {
    const { simplex, random, start, tags } = this;
    const { rows, objective } = this.region;
    const { begin, column, coefficient } = rows;
    const variables = variableCount(genome.count);
    for (let job = 0; job < genome.count; job++) {
      start[releaseVariable(job)] = genome.release[job];
      start[sizeVariable(job)] = genome.size[job];
      rows.constant[lowerBoundRow(sizeVariable(job))] -= smallest;
    }
    for (let row = 0, entry = 0; row < rows.count; row++) {
      let slack = rows.constant[row];
      let norm = 0;
      for (const end = begin[row + 1]; entry < end; entry++) {
        slack += coefficient[entry] * start[column[entry]];
        norm += Math.abs(coefficient[entry]);
      }
      // The margins let a vertex survive rounding to the grid.
      if (rows.kind[row] !== FIXED) rows.margin[row] = this.margin * TICK * (0.5 * norm + 0.25);
      if (slack < NEAR * norm || (rows.kind[row] === FIXED && row >= 2 * variables)) simplex.expect(row);
    }
    // A slight random tilt picks one of the many equally good vertices, and keeps the simplex from cycling.
    const isWarm = warm?.tag(genome, tags, random);
    for (let variable = 0; variable < variables; variable++) {
      if (!isWarm) tags[variable] = random.bits();
      objective[variable] += (tags[variable] * 2 ** -30 - 0.5) * 1e-7;
    }
    simplex.floor = floor;
    const isSolved =
      warm && isWarm
        ? warm.basis.maximise(simplex, rows, variables, tags, objective)
        : simplex.maximise(rows, variables, objective, true);
    this.scorer.effort.work += 2 * simplex.work;
    simplex.work = 0;
    return isSolved;
  }

  /** Scores the point at `distance` from the vertex along one of its edges. */
  private place(genome: Genome, edge: number, distance: number): void {
    const { point, edges, variables } = this.simplex;
    const along = edge * variables;
    genome.copy(this.traced);
    for (let job = 0; job < genome.count; job++) {
      genome.release[job] = point[releaseVariable(job)] + distance * edges[along + releaseVariable(job)];
      genome.size[job] = point[sizeVariable(job)] + distance * edges[along + sizeVariable(job)];
    }
    genome.tidy();
    this.scorer.score(genome);
  }
}
