const seen = new Int32Array(1024);

/** Sparse constraints `Σ coefficient · x[column] + constant ≥ 0`, in arrays that are reused between programmes. */
export class Rows {
  count = 0;
  /** Row `r` has the entries `begin[r] .. begin[r + 1] - 1`. */
  begin: Int32Array = new Int32Array(257);
  constant: Float64Array = new Float64Array(256);
  /** The slack that a solution must leave in the row. */
  margin: Float64Array = new Float64Array(256);
  kind: Int32Array = new Int32Array(256);
  column: Int32Array = new Int32Array(1024);
  coefficient: Float64Array = new Float64Array(1024);
  private entries = 0;

  truncate(count: number): void {
    this.count = count;
    this.entries = this.begin[count];
  }

  /** Adds an entry to the row being built. */
  term(column: number, coefficient: number): void {
    if (this.entries === this.column.length) {
      this.column = doubled(this.column, Int32Array);
      this.coefficient = doubled(this.coefficient, Float64Array);
    }
    this.column[this.entries] = column;
    this.coefficient[this.entries++] = coefficient;
  }

  /** Ends the row being built. A row without entries is dropped. */
  close(constant: number, kind: RowKind): void {
    if (this.entries === this.begin[this.count]) return;
    if (this.count === this.constant.length) {
      this.begin = doubled(this.begin, Int32Array);
      this.kind = doubled(this.kind, Int32Array);
      this.constant = doubled(this.constant, Float64Array);
      this.margin = doubled(this.margin, Float64Array);
    }
    this.constant[this.count] = constant;
    this.margin[this.count] = 0;
    this.kind[this.count] = kind;
    this.begin[++this.count] = this.entries;
  }

  /** Starts afresh with the rows `2i` for `x[i] ≥ low` and `2i + 1` for `x[i] ≤ high`, as the simplex expects. */
  resetToBox(variables: number, low: number, high: number): void {
    this.truncate(0);
    for (let variable = 0; variable < variables; variable++) {
      this.term(variable, 1);
      this.close(-low, FIXED);
      this.term(variable, -1);
      this.close(high, FIXED);
    }
  }

  /**
   * Drops the rows from `first` on that repeat an earlier one, as a policy's often do, and returns a hash that is the
   * same for the same rows in any order. Two rows that merely hash alike cost a wrong proposal, and no more.
   */
  dropRepeats(first: number): number {
    const { begin, column, coefficient, constant, kind, count } = this;
    seen.fill(0);
    let [total, kept, entry] = [0, first, begin[first]];
    for (let row = first, from = entry; row < count; row++) {
      const [start, end] = [entry, begin[row + 1]];
      let hash = kind[row] + ((constant[row] * 4099.37) << 2);
      for (; from < end; from++, entry++) {
        column[entry] = column[from];
        coefficient[entry] = coefficient[from];
        hash = Math.imul(hash + column[entry] + 1, 0x01000193) ^ (coefficient[entry] * 4099.37);
      }
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) | 1;
      if (seen[hash >>> 22] === hash) entry = start;
      else {
        seen[hash >>> 22] = hash;
        total = (total + hash) | 0;
        constant[kept] = constant[row];
        kind[kept] = kind[row];
        begin[++kept] = entry;
      }
    }
    this.truncate(kept);
    return total >> 1;
  }

  norm(row: number): number {
    let sum = 0;
    for (let entry = this.begin[row]; entry < this.begin[row + 1]; entry++) sum += Math.abs(this.coefficient[entry]);
    return sum;
  }
}

/** The row of the box that says `x[variable] ≥ low`. */
export function lowerBoundRow(variable: number): number {
  return 2 * variable;
}

/** Not a comparison of the run: a bound, or the offline schedule. */
export const FIXED = 0;
export const WEAK = 1;
export const STRICT = 2;
export type RowKind = typeof FIXED | typeof WEAK | typeof STRICT;

export function doubled<T extends Int32Array | Float64Array>(array: T, Kind: new (length: number) => T): T {
  const larger = new Kind(2 * array.length);
  larger.set(array);
  return larger;
}
