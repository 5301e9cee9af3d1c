import { FIXED, type Rows, STRICT } from '../../core/linear/rows.js';
import type { Simplex } from '../../core/linear/simplex.js';
import { jobsOf, variableCount } from '../../core/model/variables.js';
import type { Genome, GenomeData } from '../instance-search/genome.js';
import type { SearchTools } from '../instance-search/tools.js';

/** In units of the whole numbers. It is what a strict row keeps to spare if a parameter makes its values fractions. */
const FRACTION_MARGIN = 1e-3;
const WHOLE_ENOUGH = 1e-5;
const BRANCHES_PER_VARIABLE = 4;

/** Looks for instances in whole numbers whose ratio reaches a goal. It only proposes, in floats. */
export class WholePoints {
  private readonly genome: Genome;
  private readonly rows: Rows;
  private readonly simplex: Simplex;

  constructor(
    private readonly tools: SearchTools,
    private readonly goal: number,
  ) {
    this.genome = tools.newGenome();
    this.rows = tools.programme.region.rows;
    this.simplex = tools.programme.simplex;
  }

  /**
   * An instance on which the policy acts as on `start`, and whose offline schedule ends by `scale`. `merging` is the share
   * of the ratio to spare that may go into making numbers equal. The result is whole numbers over a power of two.
   */
  near(start: GenomeData, scale: number, merging: number): GenomeData | undefined {
    const { genome, tools } = this;
    const { random, programme, scorer } = tools;
    genome.load(start);
    let point: number[] | undefined;
    if (programme.region.trace(genome, { isLoose: random.uniform() < 0.5 })) point = this.byProgramme(scale, merging);
    else {
      scorer.reschedule(genome);
      const stretched = (time: number): number =>
        Math.max(0, Math.round((time * scale) / genome.offline + merging * (random.uniform() - 0.5)));
      point = start.size.flatMap((size, job) => [stretched(start.release[job]), stretched(size)]);
    }
    const unit = 2 ** Math.ceil(Math.log2(scale));
    let best = point && this.scored(start, point, unit);
    if (!point || !best) return undefined;
    // A run often survives a change that leaves its region, so each value also tries to become the next one.
    for (const value of merging > 0 ? new Set(point) : []) {
      const values: number[] = [...new Set([0, ...point])].sort((a, b) => a - b);
      const neighbours = [values[values.indexOf(value) - 1], values[values.indexOf(value) + 1]];
      for (const other of neighbours.filter((neighbour) => neighbour !== undefined && values.includes(value))) {
        const merged: number[] = point.map((own) => (own === value ? other : own));
        const data = this.scored(start, merged, unit);
        if (data) [point, best] = [merged, data];
      }
    }
    return best;
  }

  private scored(start: GenomeData, point: readonly number[], unit: number): GenomeData | undefined {
    const { genome } = this;
    const jobs = jobsOf(point.map((value) => value / unit));
    if (jobs.some(({ size }) => size === 0)) return undefined;
    genome.load({ ...start, release: jobs.map(({ release }) => release), size: jobs.map(({ size }) => size) });
    genome.tidy();
    this.tools.scorer.score(genome);
    return genome.ratio > this.goal - 1e-12 ? genome.toData() : undefined;
  }

  private byProgramme(scale: number, merging: number): number[] | undefined {
    const { rows, simplex, tools, goal } = this;
    const { objective } = tools.programme.region;
    const variables = variableCount(this.genome.count);
    for (let row = 0; row < rows.count; row++) {
      const isWhole = rows.coefficient.subarray(rows.begin[row], rows.begin[row + 1]).every(Number.isInteger);
      rows.margin[row] = rows.kind[row] === STRICT ? (isWhole ? 1 : FRACTION_MARGIN) / scale : 0;
    }
    // A slight random tilt picks one of the many equally good vertices.
    for (let variable = 0; variable < variables; variable++)
      objective[variable] += 1e-9 * (tools.random.uniform() - 0.5);
    const least = goal - 1e-9 * variables;
    simplex.floor = least;
    if (!simplex.maximise(rows, variables, objective, false)) return undefined;
    simplex.floor = least + (1 - merging) * (simplex.value - least);
    if (merging > 0) this.merge(variables);
    simplex.floor = least;
    return this.round(variables, scale);
  }

  /** Makes neighbouring values equal, the nearest first. The smallest has 0 for its neighbour. */
  private merge(variables: number): void {
    const { point } = this.simplex;
    const order = Array.from({ length: variables }, (_, variable) => variable).sort((a, b) => point[a] - point[b]);
    const pairs = order.map((upper, place) => ({
      upper,
      lower: order[place - 1],
      gap: point[upper] - (point[order[place - 1]] ?? 0),
    }));
    for (const { upper, lower } of pairs.sort((a, b) => a.gap - b.gap)) {
      this.tryRows(() => {
        for (const sign of [1, -1]) {
          this.rows.term(upper, sign);
          if (lower !== undefined) this.rows.term(lower, -sign);
          this.rows.close(0, FIXED);
        }
      });
    }
  }

  /** One path of branch and bound. Each step bounds a fraction by the whole number on the side that costs less. */
  private round(variables: number, scale: number): number[] | undefined {
    const { rows, simplex, tools } = this;
    for (let steps = 0; steps < BRANCHES_PER_VARIABLE * variables; steps++) {
      const point = Array.from(simplex.point.subarray(0, variables), (value) => value * scale);
      const open = point.flatMap((value, variable) =>
        Math.abs(value - Math.round(value)) > WHOLE_ENOUGH ? variable : [],
      );
      if (open.length === 0) return point.map((value) => Math.abs(Math.round(value)));
      const variable = open[tools.random.below(open.length)];
      const [down, up] = [-1, 1].map((sign) => (): void => {
        rows.term(variable, sign);
        rows.close(Math.floor(-sign * point[variable]) / scale, FIXED);
      });
      const { floor } = simplex;
      simplex.floor = Math.max(floor, this.tryRows(down, false));
      const isUp = this.tryRows(up) > 0;
      simplex.floor = floor;
      if (!isUp && this.tryRows(down) === 0) return undefined;
    }
    return undefined;
  }

  /** The optimum with more rows, or 0 if that is below the floor. Then, or unless it `keeps` them, all is as before. */
  private tryRows(add: () => void, keeps = true): number {
    const { rows, simplex } = this;
    const [count, undo] = [rows.count, simplex.snapshot()];
    add();
    const value = simplex.restore(rows, false) ? simplex.value : 0;
    if (keeps && value > 0) return value;
    rows.truncate(count);
    undo();
    return value;
  }
}
