import { FIXED } from '../../core/linear/rows.js';
import type { Random } from '../../core/random.js';
import { Genome } from './genome.js';
import { OPTIONS } from './options.js';
import type { Programme, Request } from './programme.js';
import type { Scorer } from './scorer.js';
import { WarmStart } from './warm-start.js';

const LEAST_RISE = 1e-6;
/** A vertex whose run is this much better than its programme has left the region. */
const ASTRAY = 1e-4;
/** With many jobs, a climb could creep on through hundreds of regions for next to nothing. */
const MOST_REGIONS = 100;
const SWAPS_DRAWN = 30;

/**
 * Local search from vertex to vertex. The next region has a better offline schedule, lies across the rows that hold the
 * ratio down, or has two jobs swapped between offline machines. A large programme starts from the last one's basis.
 */
export class Optimiser {
  private readonly parent: WarmStart;
  private readonly last: WarmStart;
  private hasParent = false;
  private isLoose = false;
  private smallest: number | undefined;
  private readonly next: Genome;
  /** What the ratio gains for each unit of time by which an offline machine may end later. */
  private readonly prices: Float64Array;

  constructor(
    private readonly tools: { programme: Programme; scorer: Scorer; random: Random },
    machines: number,
    capacity: number,
  ) {
    this.parent = new WarmStart(capacity);
    this.last = new WarmStart(capacity);
    this.next = new Genome(capacity);
    this.prices = new Float64Array(machines);
  }

  /** Moves a large parent to a vertex, whose basis its children start from. Without one they start cold. */
  beginBrood(parent?: Genome): void {
    const { programme } = this.tools;
    this.isLoose = true;
    this.hasParent =
      !!parent && parent.count >= OPTIONS.largeJobs && this.solve(parent, { floor: parent.ratio - ASTRAY });
    if (!parent || !this.hasParent) return;
    parent.copy(programme.vertex);
    programme.saveBasis(this.parent);
  }

  /** Moves the genome to a vertex that no other offline schedule improves. Returns false if it has none above the floor. */
  settle(genome: Genome, request: Request): boolean {
    const { next, tools } = this;
    this.smallest = request.smallest;
    if (!this.solve(genome, request, this.hasParent ? this.parent : undefined)) return false;
    for (let regions = 0; regions < MOST_REGIONS; regions++) {
      this.adopt(genome);
      next.copy(genome);
      tools.scorer.solve(next, OPTIONS.solverSteps);
      if (next.ratio < tools.programme.simplex.value + 10 * LEAST_RISE || !this.rises(genome)) break;
    }
    return true;
  }

  /** Takes the genome that has just settled as high as it goes. */
  climb(genome: Genome): void {
    const { programme, scorer } = this.tools;
    for (let regions = 0, misses = 0; regions < MOST_REGIONS && misses < OPTIONS.patience; regions++) {
      const isAcross = misses === 0 && programme.crossAll(this.next);
      if (scorer.effort.spent || !(isAcross || this.swapByPrice(genome))) return;
      misses = this.rises(genome) ? 0 : misses + 1;
      if (misses === 0) this.adopt(genome);
    }
  }

  /** Whether the next region has a vertex above the genome. */
  private rises({ count, ratio }: Genome): boolean {
    const warm = count >= OPTIONS.largeJobs ? this.last : undefined;
    return (
      this.solve(this.next, { floor: ratio, smallest: this.smallest }, warm) &&
      this.tools.programme.vertex.ratio > ratio + LEAST_RISE
    );
  }

  /** A policy may look at the order in which its jobs will complete. Then the rest of the brood is traced in full. */
  private solve(genome: Genome, request: Request, warm?: WarmStart): boolean {
    const { programme } = this.tools;
    const { params, easing, floor, smallest } = request;
    const isLoose = this.isLoose && genome.count >= OPTIONS.largeJobs;
    if (!programme.solve(genome, { params, easing, floor, smallest, warm, isLoose })) return false;
    if (!isLoose || programme.vertex.ratio > programme.simplex.value - ASTRAY) return true;
    this.isLoose = false;
    return this.solve(genome, request, warm);
  }

  private adopt(genome: Genome): void {
    const { programme } = this.tools;
    const { simplex, region, traced } = programme;
    const { kind, column, begin } = region.rows;
    genome.copy(programme.vertex);
    if (genome.count >= OPTIONS.largeJobs) programme.saveBasis(this.last);
    const prices = this.prices.fill(0, 0, traced.machines);
    for (let slot = 0; slot < simplex.variables; slot++) {
      const row = simplex.basis[slot];
      if (row < 2 * simplex.variables || kind[row] !== FIXED) continue;
      prices[traced.machineOf[column[begin[row]] >> 1]] += simplex.price[slot];
    }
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
      next.swapMachines(a, b);
      scorer.reschedule(next);
      next.swapMachines(a, b);
      if (next.offline < genome.offline + OPTIONS.overrun) [best, most] = [[a, b], worth];
    }
    if (best) next.swapMachines(...best);
    return best !== undefined;
  }
}
