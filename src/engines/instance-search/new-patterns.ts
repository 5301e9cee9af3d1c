import type { Random } from '../../core/random.js';
import type { Stone } from './stones.js';
import type { Timeline } from './timeline.js';

/**
 * Picks out the patterns of losses that no real stone has. The first links of a chain are its rarest, and a child that
 * has them by chance mostly has a poor end, or one that only the eased policy allows. So they are tried by themselves.
 */
export class NewPatterns {
  /** How often each was tried, or infinitely often once a stone has it. */
  private readonly tries = new Map<number | undefined, number>();

  constructor(
    stones: readonly Stone[],
    /** Many patterns cannot occur with the real constants. After so many tries, one gets every second chance. */
    private readonly patience: number,
  ) {
    for (const stone of stones) this.note(stone);
  }

  note({ pattern, isEased }: Stone): void {
    if (!isEased) this.tries.set(pattern, Number.POSITIVE_INFINITY);
  }

  /** How many of the run's first jobs make up its first new pattern, if that is due for a try. */
  takeFrom(
    { losses, patterns, arrivals }: Pick<Timeline, 'losses' | 'patterns' | 'arrivals'>,
    random: Random,
  ): number | undefined {
    for (let loss = 0; loss < losses; loss++) {
      const tries = this.tries.get(patterns[loss]) ?? 0;
      if (tries === Number.POSITIVE_INFINITY) continue;
      if (random.uniform() * (this.patience + tries) > this.patience) break;
      this.tries.set(patterns[loss], tries + 1);
      return arrivals[loss];
    }
    return undefined;
  }
}
