import type { Admission, Space } from './admission.js';
import type { Genome } from './genome.js';
import { Leaps } from './leaps.js';
import type { Stones } from './stones.js';
import type { SearchTools } from './tools.js';

/** A programme that cannot end this close below the stones is abandoned, since the climb seldom makes up more. */
const CLIMB_GAIN = 0.04;
const PATIENCE = 2;
/** What a step costs beside its simulations and pivots. */
const STEP_WORK = 12_000;
/** Half of all leaps land in a region that was solved before. A second try may still leave it by another row. */
const RETRY_CHANCE = 0.05;
/** With the limit on sizes lifted, a stone this close to the leader may overtake it. */
const RELEASE_GAIN = 0.015;

/** Breeds from the stepping stones. Each child goes straight to the linear programme: annealing would undo its leap. */
export class StoneSearch {
  private readonly child: Genome;
  private readonly leaps: Leaps;
  private readonly known = new Set<number>();

  constructor(
    private readonly tools: SearchTools,
    private readonly space: Space,
    private readonly admission: Admission,
    readonly stones: Stones,
  ) {
    this.child = tools.newGenome();
    this.leaps = new Leaps(tools, this.child, space.maxJobs);
  }

  /** Offers a scored genome, which loses its idle jobs. Returns whether it was kept. */
  offer(genome: Genome): boolean {
    const { stones } = this;
    const { machines, maxJobs } = this.space;
    if (genome.machines !== machines || genome.count > maxJobs || genome.ratio <= stones.floor) return false;
    this.admission.dropIdleJobs(genome);
    const behaviour = this.tools.behaviour.of(genome);
    if (genome.count < 2 || !stones.wants(behaviour, genome.ratio)) return false;
    stones.add({ ...genome.toData(), behaviour, children: 0 });
    return true;
  }

  /** Breeds one child. There must be a stone. */
  step(): void {
    const { child, stones } = this;
    const { climber, random, scorer } = this.tools;
    scorer.effort.work += STEP_WORK;
    child.load(stones.takeParent(random));
    this.leaps.leap();
    // It may break the limit on sizes, so its own ratio must not hold back the climb.
    child.ratio = 0;
    const known = random.uniform() < RETRY_CHANCE ? undefined : this.known;
    const limits = { smallest: stones.style.smallest, floor: stones.floor - CLIMB_GAIN, known };
    const isSolved = climber.within(limits, () => climber.climb(child, PATIENCE, stones.floor));
    if (!isSolved || !this.offer(child) || child.ratio < stones.lead - RELEASE_GAIN) return;
    if (limits.smallest > 0) climber.climb(child, PATIENCE);
    this.admission.offer(child);
  }
}
