const TIE = 1e-13;

/**
 * Positions from which the policy has lost, at one moment of the game. A position lists its unfinished jobs, largest
 * first, as pairs of a size and the work left.
 */
export class LostPositions {
  count = 0;
  /** For each position: its number of jobs, their total work left, and their pairs. */
  private data = new Float64Array(1024);
  private length = 0;
  private readonly taken = new Uint8Array(256);

  clear(): void {
    this.count = 0;
    this.length = 0;
  }

  add(pairs: Float64Array, jobs: number, work: number): void {
    if (this.length + 2 * jobs + 2 > this.data.length) {
      const larger = new Float64Array(2 * this.data.length);
      larger.set(this.data);
      this.data = larger;
    }
    const { data } = this;
    data[this.length++] = jobs;
    data[this.length++] = work;
    for (let index = 0; index < 2 * jobs; index++) data[this.length++] = pairs[index];
    this.count++;
  }

  /** Whether a position that is no worse than this one has been lost. */
  covers(pairs: Float64Array, jobs: number, work: number): boolean {
    const { data, length } = this;
    for (let start = 0; start < length; start += 2 * data[start] + 2) {
      if (data[start] <= jobs && data[start + 1] <= work + TIE && this.mapsInto(start, pairs, jobs)) return true;
    }
    return false;
  }

  /** Gives each stored job its own job that is no smaller and no nearer to completion. Largest first, greed is exact. */
  private mapsInto(start: number, pairs: Float64Array, jobs: number): boolean {
    const { data, taken } = this;
    for (let job = 0; job < jobs; job++) taken[job] = 0;
    for (let own = start + 2, last = own + 2 * data[start]; own < last; own += 2) {
      let match = -1;
      for (let job = 0; job < jobs && pairs[2 * job] >= data[own] - TIE; job++) {
        const left = pairs[2 * job + 1];
        if (taken[job] === 0 && left >= data[own + 1] - TIE && (match < 0 || left < pairs[2 * match + 1])) match = job;
      }
      if (match < 0) return false;
      taken[match] = 1;
    }
    return true;
  }
}
