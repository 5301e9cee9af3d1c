import { isPast } from '../deadline.js';
import { type Rows, WEAK } from './rows.js';

const FEASIBILITY = 2e-12;
const LEAST_PIVOT = 1e-9;

/**
 * The dual simplex method in floats, for few variables and many rows. It keeps the inverse of the tight rows alone
 * and allocates nothing, since the search runs thousands of these a second and walks along the edges afterwards.
 * That is also why it is our own. It only proposes, and never computes OPT.
 */
export class Simplex {
  readonly point: Float64Array;
  /** The tight rows, one for each variable. */
  readonly basis: Int32Array;
  /** What the objective gains for each unit by which a tight row is relaxed. */
  readonly price: Float64Array;
  /** `edges[k · variables + i]`: the direction that loosens tight row `k` by one unit and keeps the others tight. */
  readonly edges: Float64Array;
  /** Multiplications done so far, as a repeatable measure of time. */
  work = 0;
  /** The objective at `point`. It only falls, so the method can give up as soon as it is below `floor`. */
  value = 0.5;
  floor = Number.NEGATIVE_INFINITY;
  variables = 0;
  private readonly rate: Float64Array;
  /** The variables that move along the edge of a pivot, and how fast. */
  private readonly moving: Int32Array;
  private readonly speed: Float64Array;
  private readonly likely: Int32Array;
  likelyCount = 0;

  constructor(
    capacity: number,
    /** After this, a long solve gives up as if there were no solution. */
    public deadline: number = Number.POSITIVE_INFINITY,
  ) {
    this.point = new Float64Array(capacity);
    this.basis = new Int32Array(capacity);
    this.price = new Float64Array(capacity);
    this.edges = new Float64Array(capacity * capacity);
    this.rate = new Float64Array(capacity);
    this.moving = new Int32Array(capacity);
    this.speed = new Float64Array(capacity);
    this.likely = new Int32Array(256 + 8 * capacity);
  }

  /** Names a row that is likely to be tight in the next `maximise`. Looking at these first spares most of the work. */
  expect(row: number): void {
    if (this.likelyCount < this.likely.length) this.likely[this.likelyCount++] = row;
  }

  /** The rows must begin with a box. With `yielding`, weak rows give up margins that cannot be had. */
  maximise(rows: Rows, variables: number, objective: Float64Array, yielding: boolean): boolean {
    const { point, basis, price, edges } = this;
    this.variables = variables;
    this.value = 0;
    edges.fill(0, 0, variables * variables);
    for (let variable = 0; variable < variables; variable++) {
      const sign = objective[variable] > 0 ? -1 : 1;
      const row = 2 * variable + (sign < 0 ? 1 : 0);
      basis[variable] = row;
      edges[variable * variables + variable] = sign;
      price[variable] = Math.abs(objective[variable]);
      point[variable] = sign * (rows.margin[row] - rows.constant[row]);
      this.value += objective[variable] * point[variable];
    }
    const isSolved = this.restore(rows, yielding);
    this.likelyCount = 0;
    return isSolved;
  }

  /** Solves again from the last basis, after rows were added. */
  restore(rows: Rows, yielding: boolean): boolean {
    for (let pivots = 1; pivots <= 30 * this.variables + 100; pivots++) {
      if (this.value < this.floor || (pivots % 128 === 0 && isPast(this.deadline))) break;
      const row = this.mostViolated(rows);
      if (row < 0) return true;
      const leaving = this.chooseLeaving(rows, row);
      if (leaving >= 0) this.pivot(rows, row, leaving);
      else if (!yielding || !this.yieldMargins(rows, row)) return false;
    }
    return false;
  }

  /** Returns a function that brings back the present basis. */
  snapshot(): () => void {
    const { variables, value } = this;
    const arrays = [this.point, this.basis, this.price, this.edges];
    const copies = arrays.map((array) => array.slice(0, array === this.edges ? variables ** 2 : variables));
    return () => {
      for (const [index, array] of arrays.entries()) array.set(copies[index]);
      this.value = value;
    };
  }

  /** Of the likely rows if one of them is violated, and else of all. That one is likely from then on. */
  private mostViolated(rows: Rows): number {
    const { likely } = this;
    let worst = -FEASIBILITY;
    let chosen = -1;
    for (let place = 0; place < this.likelyCount; place++) {
      const slack = this.slackOf(rows, likely[place]);
      if (slack >= worst) continue;
      worst = slack;
      chosen = likely[place];
    }
    this.work += 5 * this.likelyCount;
    if (chosen >= 0) return chosen;
    for (let row = 0; row < rows.count; row++) {
      const slack = this.slackOf(rows, row);
      if (slack >= worst) continue;
      worst = slack;
      chosen = row;
    }
    this.work += rows.begin[rows.count] + rows.count;
    if (chosen >= 0 && this.likelyCount > 0) this.expect(chosen);
    return chosen;
  }

  private slackOf({ begin, column, coefficient, constant, margin }: Rows, row: number): number {
    const { point } = this;
    let slack = constant[row] - margin[row];
    for (let entry = begin[row], end = begin[row + 1]; entry < end; entry++)
      slack += coefficient[entry] * point[column[entry]];
    return slack;
  }

  private chooseLeaving({ begin, column, coefficient }: Rows, row: number): number {
    const { variables, edges, price, rate } = this;
    let leaving = -1;
    for (let tight = 0; tight < variables; tight++) {
      let sum = 0;
      for (let entry = begin[row]; entry < begin[row + 1]; entry++) {
        sum += coefficient[entry] * edges[tight * variables + column[entry]];
      }
      rate[tight] = Math.abs(sum) > 1e-13 ? sum : 0;
      if (sum > LEAST_PIVOT && (leaving < 0 || price[tight] * rate[leaving] < price[leaving] * sum)) leaving = tight;
    }
    this.work += variables * (begin[row + 1] - begin[row] + 2);
    return leaving;
  }

  private pivot({ begin, column, coefficient, constant, margin }: Rows, row: number, leaving: number): void {
    const { variables, edges, price, rate, point } = this;
    let shortfall = margin[row] - constant[row];
    for (let entry = begin[row]; entry < begin[row + 1]; entry++)
      shortfall -= coefficient[entry] * point[column[entry]];
    const own = leaving * variables;
    const inverse = 1 / rate[leaving];
    const { moving, speed } = this;
    let count = 0;
    for (let variable = 0; variable < variables; variable++) {
      const entry = edges[own + variable];
      if (entry === 0) continue;
      const scaled = Math.abs(entry) > 1e-14 ? entry * inverse : 0;
      edges[own + variable] = speed[count] = scaled;
      point[variable] += shortfall * scaled;
      if (scaled !== 0) moving[count++] = variable;
    }
    price[leaving] *= inverse;
    this.value -= shortfall * price[leaving];
    for (let tight = 0; tight < variables; tight++) {
      const factor = rate[tight];
      if (factor === 0 || tight === leaving) continue;
      const other = tight * variables;
      for (let place = 0; place < count; place++) edges[other + moving[place]] -= factor * speed[place];
      price[tight] = Math.max(0, price[tight] - factor * price[leaving]);
      this.work += count;
    }
    this.basis[leaving] = row;
  }

  /** The violated row and the tight rows that oppose it force a tie, which leaves no room for margins. */
  private yieldMargins({ margin, kind }: Rows, row: number): boolean {
    const { variables, edges, rate, point, basis } = this;
    let yielded = kind[row] === WEAK && margin[row] > 0;
    if (yielded) margin[row] = 0;
    for (let tight = 0; tight < variables; tight++) {
      const opposed = basis[tight];
      if (rate[tight] > -LEAST_PIVOT || kind[opposed] !== WEAK || margin[opposed] === 0) continue;
      for (let variable = 0; variable < variables; variable++) {
        point[variable] -= margin[opposed] * edges[tight * variables + variable];
      }
      margin[opposed] = 0;
      yielded = true;
    }
    return yielded;
  }
}
