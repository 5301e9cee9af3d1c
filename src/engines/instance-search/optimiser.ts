import { FIXED } from '../../core/linear/rows.js';
import { variableCount } from '../../core/model/variables.js';
import type { Random } from '../../core/random.js';
import type { Climber } from './climb.js';
import { Genome } from './genome.js';
import { STONE_MARGIN } from './leaps.js';
import { swapMachines } from './offline.js';
import { OPTIONS } from './options.js';
import type { Origin } from './region.js';
import type { Scorer } from './scorer.js';
import { WarmStart } from './warm-start.js';

const LEAST_PRICE = 1e-5;
const LEAST_RISE = 1e-6;
/** A vertex whose run is this much better than its programme has left the region. */
const ASTRAY = 1e-4;
const MOST_REGIONS = 100;
const SWAPS_DRAWN = 30;

/**
 * Local optimisation for large genomes. Each step is a linear programme that starts from the last one's basis. The
 * next region lies across the rows that hold the ratio down, or has two jobs swapped between offline machines.
 */
export class Optimiser {
  /** Of the last climb's best vertex: how many offline machines hold its ratio down. */
  tightMachines = 0;
  private readonly parent: WarmStart;
  private readonly last: WarmStart;
  private hasParent = false;
  private isLoose = OPTIONS.looseOrder;
  private readonly next: Genome;
  /** What the ratio gains for each unit of time by which an offline machine may end later. */
  private readonly prices: Float64Array;

  constructor(
    private readonly tools: { climber: Climber; scorer: Scorer; random: Random },
    machines: number,
    capacity: number,
  ) {
    this.parent = new WarmStart(capacity);
    this.last = new WarmStart(capacity);
    this.next = new Genome(capacity);
    this.prices = new Float64Array(machines);
  }

  /** Moves a parent to a vertex, whose basis the climbs that follow start from. Without one they start cold. */
  beginBrood(parent?: Genome): void {
    const { climber } = this.tools;
    this.isLoose = OPTIONS.looseOrder;
    this.hasParent = !!parent && this.solve(parent, parent.ratio - ASTRAY) && OPTIONS.warmStart;
    if (!parent || !this.hasParent) return;
    parent.copy(climber.vertex);
    climber.saveBasis(this.parent);
  }

  /** Takes the genome as high as it goes, unless it stays well below `floor`. Returns false if it found no vertex. */
  climb(genome: Genome, floor: number, origin?: Origin): boolean {
    const { next, tools } = this;
    const { climber, scorer } = tools;
    const least = floor - OPTIONS.gain;
    if (!this.solve(genome, least, this.hasParent ? this.parent : undefined, origin)) return false;
    for (let regions = 0, misses = 0, hasRisen = true; regions < MOST_REGIONS && !scorer.effort.spent; regions++) {
      if (hasRisen) {
        genome.copy(climber.vertex);
        climber.saveBasis(this.last);
        this.notePrices();
      }
      if (!(hasRisen && climber.crossAll(next)) && (genome.ratio < least || !this.swapByPrice(genome))) break;
      const warm = OPTIONS.warmStart ? this.last : undefined;
      hasRisen = this.solve(next, genome.ratio, warm) && climber.vertex.ratio > genome.ratio + LEAST_RISE;
      misses = hasRisen ? 0 : misses + 1;
      if (misses === OPTIONS.patience) break;
    }
    return true;
  }

  /** A policy may look at the order in which its jobs will complete. Then the rest of the brood is traced in full. */
  private solve(genome: Genome, floor: number, warm?: WarmStart, origin?: Origin): boolean {
    const { climber } = this.tools;
    const { isLoose } = this;
    const limits = { smallest: 0, margin: STONE_MARGIN, floor, warm, isLoose };
    if (!climber.within(limits, () => climber.findVertex(genome, origin))) return false;
    if (!isLoose || climber.vertex.ratio > climber.simplex.value - ASTRAY) return true;
    this.isLoose = false;
    return this.solve(genome, floor, warm, origin);
  }

  private notePrices(): void {
    const { simplex, region, traced } = this.tools.climber;
    const { kind, column, begin } = region.rows;
    const variables = variableCount(traced.count);
    const prices = this.prices.subarray(0, traced.machines).fill(0);
    for (let slot = 0; slot < variables; slot++) {
      const row = simplex.basis[slot];
      if (row >= 2 * variables && kind[row] === FIXED)
        prices[traced.machineOf[column[begin[row]] >> 1]] += simplex.price[slot];
    }
    this.tightMachines = prices.reduce((count, price) => count + Number(price > LEAST_PRICE), 0);
  }

  /** Swaps two jobs so that work goes from an offline machine with a high price to one with a low price. */
  private swapByPrice(genome: Genome): boolean {
    const { next, prices } = this;
    const { random, scorer } = this.tools;
    const { size, machineOf, count } = genome;
    let best: [number, number] | undefined;
    next.copy(genome);
    for (let draws = 0, most = 0; draws < SWAPS_DRAWN; draws++) {
      const [a, b] = [random.below(count), random.below(count)];
      const worth = (prices[machineOf[a]] - prices[machineOf[b]]) * Math.sign(size[a] - size[b]) * random.uniform();
      if (worth <= most) continue;
      swapMachines(next, a, b);
      scorer.reschedule(next);
      swapMachines(next, a, b);
      if (next.offline < genome.offline + OPTIONS.overrun) [best, most] = [[a, b], worth];
    }
    if (best) swapMachines(next, ...best);
    return best !== undefined;
  }
}
