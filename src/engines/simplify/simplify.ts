// From a finding to the simplest instance whose ratio still reaches a goal.
//
// 1. The search looks on one machine fewer, starting from the instance without each of its offline machines in turn. This
//    repeats until it finds nothing, and then the same is done with jobs.
// 2. A linear programme spends the ratio that is left on making numbers equal, and branching makes them whole.
//
// Invariant: every step ends in a certified instance in whole numbers, so the work can stop at any time.
//
// Read on in whole-point.ts. scaling.ts stands apart, and only scales a finding.
import { isPast, partWayTo } from '../../core/deadline.js';
import { PolicyError } from '../../core/errors.js';
import { certify } from '../../core/findings/certify.js';
import { type Finding, sortedWithAssignment } from '../../core/findings/finding.js';
import { type Instance, mapJobs } from '../../core/model/instance.js';
import { numbersOf } from '../../core/model/variables.js';
import type { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { wholeScale } from '../../core/numbers/scaling.js';
import { DEFAULT_BUDGET } from '../../core/optimum/optimum.js';
import { OptimumOutOfReach } from '../../core/policies/exact-run.js';
import { hotCopiesOf } from '../../core/policies/hot-copy.js';
import type { Target } from '../../core/policies/target.js';
import type { Space } from '../instance-search/counts.js';
import { runEpoch } from '../instance-search/epoch.js';
import { type Genome, type GenomeData, genomeOf, instanceOf } from '../instance-search/genome.js';
import { SAME_VERTEX } from '../instance-search/programme.js';
import type { SearchState } from '../instance-search/search.js';
import { supervised } from '../instance-search/supervision.js';
import { SearchTools } from '../instance-search/tools.js';
import type { SharpenProgress } from '../sharpen/sharpen.js';
import { WholePoints } from './whole-point.js';

/** Numbers of so many digits can be printed and checked by hand. No machine or job is worth longer ones. */
const SHORT_DIGITS = 4;
const MOST_DIGITS = 9;
/** The search for something smaller is given up after this much work for each second allowed, times the cube of the jobs. */
const PATIENCE = 1e4;
const EPOCH_WORK = 2e8;
const LAST_STEPS = 10_000_000;

export interface Simplifying {
  goal: Exact;
  dropsMachines: boolean;
  deadline: number;
  onProgress?(best: SharpenProgress): void;
}

/** The simplest that it finds, or nothing if no instance in whole numbers reaches the goal. */
export async function simplest(target: Target, given: Finding, request: Simplifying): Promise<Finding | undefined> {
  const { instance, machineOf } = sortedWithAssignment(given);
  const tools = new SearchTools(target, await hotCopiesOf(target.program), instance.machines, instance.jobs.length);
  const simplifier = new Simplifier(tools, given.origin, request);
  const unit = readBack(given.opt.exact);
  simplifier.offer(instance, machineOf);
  await simplifier.simplify(
    genomeOf({ ...instance, jobs: mapJobs(instance.jobs, (number) => number.div(unit)) }, machineOf, 1),
  );
  // After the deadline there is still a moment for OPT, which is mostly enough.
  const budget = isPast(request.deadline) ? { steps: LAST_STEPS } : DEFAULT_BUDGET;
  return (
    simplifier.best &&
    certify(target, simplifier.best.instance, given.origin, { ...budget, hint: simplifier.best.hint })
  );
}

/** For comparing from left to right. */
function clutterOf({ machines, jobs }: Instance): number[] {
  const numbers = numbersOf(jobs).map((number) => number.toNumber());
  const largest = Math.max(...numbers);
  return [
    Math.max(SHORT_DIGITS, Math.floor(Math.log10(largest)) + 1),
    machines,
    jobs.length,
    new Set(numbers).size,
    largest,
  ];
}

class Simplifier {
  best: { instance: Instance; hint: readonly number[]; clutter: number[] } | undefined;
  private readonly points: WholePoints;
  private readonly seconds: number;

  constructor(
    private readonly tools: SearchTools,
    private readonly origin: string,
    private readonly request: Simplifying,
  ) {
    this.points = new WholePoints(tools, request.goal.toNumber());
    this.seconds = Math.round((request.deadline - Date.now()) / 10_000) * 10 || 10;
    tools.random.reseed('simplify');
  }

  async simplify(start: GenomeData): Promise<void> {
    const { deadline, dropsMachines } = this.request;
    let current = start;
    this.makeWhole(start);
    const shrink = async (
      share: number,
      parts: keyof Space,
      remove: (genome: Genome, part: number) => void,
    ): Promise<void> => {
      const until = partWayTo(deadline, share);
      for (let next: GenomeData | undefined = current; next; current = next ?? current) {
        const space = {
          machines: current.machines,
          maxJobs: parts === 'machines' ? start.size.length : current.size.length,
        };
        const genome = this.tools.newGenome();
        const smaller = Array.from({ length: space[parts]-- }, (_, part) => {
          genome.load(current);
          remove(genome, part);
          return genome.toData();
        }).filter(({ size }) => size.length > 0);
        next = space[parts] > 0 ? await this.search(space, smaller, until) : undefined;
      }
    };
    if (dropsMachines) await shrink(3 / 5, 'machines', (genome, machine) => genome.dropMachine(machine));
    await shrink(1 / 2, 'maxJobs', (genome, job) => genome.remove(job));
    for (let before: unknown; this.best !== before; ) {
      before = this.best;
      this.tidyNumbers(current);
    }
  }

  /** Scales the instance to whole numbers, and keeps it if it is simpler and reaches the goal. Returns whether it does. */
  offer({ machines, jobs }: Instance, hint: readonly number[]): boolean {
    if (!numbersOf(jobs).every((number) => number.isRational)) return false;
    const scale = wholeScale(numbersOf(jobs));
    const instance = { machines, jobs: mapJobs(jobs, (number) => number.mul(scale)) };
    const clutter = clutterOf(instance);
    const gap = clutter.map((value, place) => value - (this.best?.clutter[place] ?? value + 1)).find(Boolean) ?? 0;
    if (gap >= 0) return false;
    try {
      const finding = certify(this.tools.target, instance, this.origin, { steps: 0, hint });
      if (readBack(finding.ratio.exact).lt(this.request.goal)) return false;
      this.request.onProgress?.({ machines, jobs: jobs.length, ratio: finding.ratio.value });
    } catch (error) {
      if (error instanceof OptimumOutOfReach) return false;
      throw error;
    }
    this.best = { instance, hint, clutter };
    return true;
  }

  /** A case of the space that has led to a simpler instance. */
  private async search(space: Space, visitors: GenomeData[], deadline: number): Promise<GenomeData | undefined> {
    const { goal, dropsMachines } = this.request;
    const patience = PATIENCE * this.seconds * space.maxJobs ** 3;
    const tried = new Set<number>();
    let state: SearchState | undefined;
    try {
      for (let epoch = 0; (state?.work ?? 0) < patience && !isPast(deadline); epoch++) {
        const work = epoch === 0 ? 0 : Math.min(patience, EPOCH_WORK);
        const input = {
          ...space,
          state,
          work,
          candidates: work,
          seed: `simplify/${epoch}`,
          visitors: epoch === 0 ? visitors : [],
        };
        ({ state } = await runEpoch(this.tools.target, { ...input, scoring: 'screened' }, { deadline }));
        for (const leader of state.leaders) {
          const isWanted =
            leader.ratio > goal.toNumber() - SAME_VERTEX && (dropsMachines || leader.machines === space.machines);
          if (!isWanted || tried.has(leader.ratio + leader.machines)) continue;
          tried.add(leader.ratio + leader.machines);
          if (this.makeWhole(leader)) return leader;
        }
      }
    } catch (error) {
      // A policy need not work on fewer machines, or on instances that nobody asked about.
      if (!(error instanceof PolicyError)) throw error;
    }
    return undefined;
  }

  /** Large scales fit most easily, but with no ratio to spare only certain small ones do. */
  private makeWhole(start: GenomeData): boolean {
    const most = Math.min(MOST_DIGITS, this.best?.clutter[0] ?? MOST_DIGITS);
    for (let digits = SHORT_DIGITS; digits <= most; digits++)
      for (
        let scale = 10 ** digits - 1;
        scale > (digits > SHORT_DIGITS ? 10 ** (digits - 1) : 0);
        scale = Math.floor(scale * 0.95)
      )
        if (this.tryScale(start, scale, 0)) return true;
    return false;
  }

  private tidyNumbers(start: GenomeData): void {
    const { random } = this.tools;
    for (
      let scale = 2;
      this.best && scale < 10 ** Math.min(MOST_DIGITS, this.best.clutter[0]);
      scale = Math.ceil(scale * 1.01)
    ) {
      const { instance, hint, clutter } = this.best;
      this.tryScale(start, scale, random.uniform() ** 0.5);
      this.tryScale(
        genomeOf(instance, hint, 2 ** Math.ceil(Math.log2(clutter[4]) + 1)),
        scale,
        random.uniform() ** 0.5,
      );
    }
  }

  private tryScale(start: GenomeData, scale: number, merging: number): boolean {
    if (isPast(this.request.deadline)) return false;
    const data = supervised(this.tools, () => this.points.near(start, scale, merging));
    return data !== undefined && this.offer(instanceOf(data), data.machineOf);
  }
}
