import seedrandom from 'seedrandom';

const BATCH = 1024;

/** Seeded randomness. Draws are made in batches, so that taking one is small enough to inline anywhere. */
export class Random {
  private readonly draws = new Int32Array(BATCH);
  private left = 0;
  private source: seedrandom.PRNG = seedrandom.xor128('');

  reseed(seed: string): this {
    // The fast generator barely mixes its seed, so the slow one fills its state.
    const mixer = seedrandom(seed);
    const state = { x: mixer.int32(), y: mixer.int32(), z: mixer.int32(), w: mixer.int32() | 1 };
    this.source = seedrandom.xor128('', { state });
    this.left = 0;
    return this;
  }

  /** 30 random bits. */
  bits(): number {
    if (this.left === 0) this.refill();
    return this.draws[--this.left];
  }

  private refill(): void {
    const { draws, source } = this;
    for (let index = 0; index < BATCH; index++) draws[index] = source.int32() >>> 2;
    this.left = BATCH;
  }

  uniform(): number {
    return this.bits() * 2 ** -30;
  }

  /** For counts below 2^15. */
  below(count: number): number {
    return ((this.bits() >> 14) * count) >> 16;
  }

  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }
}
