import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { Random } from '../../core/random.js';
import { ADVERSARIES, buildAdversary, isValidOn } from '../../engines/catalog/adversaries.js';
import { type Adversary, move, parseAdversary } from '../../engines/game-rules/adversary.js';
import { type BoundPair, certifyAdversary, strongestFirst } from '../../engines/game-rules/bound.js';
import { admit, bestFirst, drawParent, type Member } from '../../engines/game-search/archive.js';
import { treesOf } from '../../engines/game-search/convert.js';
import type { GameEpoch, GameEpochResult } from '../../engines/game-search/epoch.js';
import { fits, type Scored } from '../../engines/game-search/tree.js';
import { listBounds, runBounds, saveRunBounds } from '../../store/bounds.js';
import { addImprovement, type Improvement } from '../../store/runs.js';
import { STOPPED } from '../engine/clock.js';
import { nothingCameBack, type Run, type Step, type Work, type WorkProgress } from '../engine/work.js';
import type { BoundPlan } from './plan.js';
import { type BoundState, SEARCH_PART } from './state.js';
import { GAME_EPOCH, SHARPEN_TREE } from './tasks.js';

/** About a fifth of a second. */
const EPOCH_WORK = 2_000_000;
const EPOCH_CANDIDATES = 20_000;
const OWN_PARENTS = 10;
const LIFTED_PARENTS = 3;
/** The share of the epochs on fewer machines, where trees are quick to try and can then be lifted. */
const LOWER_SHARE = 0.25;

/** A search for an adversary: hands out epochs that breed from one archive, and certifies each record. */
export class BoundSearch implements Work {
  readonly isDone = false;
  private readonly machines: number;
  private readonly state: BoundState;
  /** The epochs that were under way at the checkpoint. */
  private readonly restored: GameEpoch[];
  private readonly random = new Random();
  private readonly improvements: Improvement[] = [];
  private result: BoundPair | undefined;

  constructor(private readonly run: Run<BoundPlan>) {
    const { id, plan, db, checkpoint } = run;
    [this.machines] = plan.machines;
    this.state = (checkpoint.get(SEARCH_PART) as BoundState) ?? {
      members: this.seeds(),
      underWay: [],
      epochs: 0,
      candidates: 0,
    };
    this.restored = [...this.state.underWay];
    this.result = runBounds(db, id);
  }

  get hasResult(): boolean {
    return this.result !== undefined;
  }

  get progress(): WorkProgress {
    const { value, exact } = this.result?.best.ratio ?? {};
    return {
      ratio: value,
      exactRatio: exact,
      candidates: this.state.candidates,
      cells: 1,
      cellsSearched: this.result ? 1 : 0,
    };
  }

  next(): Step<GameEpochResult> | undefined {
    const { clock } = this.run;
    const input = this.restored.shift() ?? this.newEpoch();
    if (!input) return undefined;
    const task = { kind: GAME_EPOCH, input, deadline: clock.deadlineAt(clock.budget) };
    return { task, fold: (result) => this.commit(input, result) };
  }

  async finish(): Promise<void> {
    // After a signal the record is left to the next sitting, which then takes the same course as an unbroken run.
    if (this.run.clock.isInterrupted) return;
    await this.certifyBest([]);
    if (!this.result && this.state.candidates === 0) throw nothingCameBack(this.run);
    const oneJob = certifyAdversary({ machines: this.machines, moves: [move(Exact.ZERO, [Exact.ONE])] }, 'search');
    this.result ??= { best: oneJob, whole: oneJob };
  }

  save(): [string, unknown][] {
    const { id, db } = this.run;
    if (this.result) saveRunBounds(db, id, this.result);
    for (const improvement of this.improvements.splice(0)) addImprovement(db, id, improvement);
    return [[SEARCH_PART, this.state]];
  }

  /** The catalogue and the database, on this many machines or fewer. */
  private seeds(): Member[] {
    const { plan, db } = this.run;
    const members: Member[] = [];
    const add = (adversary: Adversary, ratio: string): void => {
      for (const tree of treesOf(adversary))
        if (fits(tree, plan)) admit(members, { ...tree, ratio: readBack(ratio).toNumber() });
    };
    for (let machines = 2; machines <= this.machines && !plan.cold; machines++) {
      for (const named of ADVERSARIES)
        if (isValidOn(named, machines)) add(buildAdversary(named, machines), named.ratio);
      for (const { adversary, ratio } of listBounds(db, machines)) add(parseAdversary(adversary), ratio.exact);
    }
    return members;
  }

  private newEpoch(): GameEpoch | undefined {
    const { state, random } = this;
    const { plan, clock } = this.run;
    const promised = state.underWay.reduce((sum, epoch) => sum + epoch.candidates, state.candidates);
    const candidates = Math.min(EPOCH_CANDIDATES, (plan.candidates ?? Number.POSITIVE_INFINITY) - promised);
    if (state.underWay.length >= plan.islands || candidates <= 0 || clock.seconds >= clock.budget) return undefined;
    const seed = `${plan.seed}/${state.epochs++}`;
    random.reseed(seed);
    const isLower = this.machines > 2 && random.uniform() < LOWER_SHARE;
    const machines = isLower ? random.between(2, this.machines - 1) : this.machines;
    const own = state.members.filter((member) => member.machines === machines);
    const others = state.members.filter((member) => member.machines !== machines);
    const drawn = (members: Member[], count: number): Scored[] =>
      Array.from({ length: Math.min(count, members.length) }, () => {
        const { turns: _, ...parent } = drawParent(members, random);
        return parent;
      });
    const epoch = {
      machines,
      maxJobs: plan.maxJobs,
      maxBatches: plan.maxBatches,
      seed,
      work: EPOCH_WORK,
      candidates,
      parents: [...drawn(own, OWN_PARENTS), ...drawn(others, LIFTED_PARENTS)],
      known: own.map(({ ratio }) => ratio),
    };
    state.underWay.push(epoch);
    return epoch;
  }

  private async commit(epoch: GameEpoch, { found, candidates }: GameEpochResult): Promise<boolean> {
    const before = this.result;
    if (!(await this.certifyBest(found))) return false;
    this.state.underWay.splice(this.state.underWay.indexOf(epoch), 1);
    this.state.candidates += candidates;
    return this.result !== before;
  }

  /** Admits what was found, and certifies a new best member. Returns false, with nothing changed, if it was stopped. */
  private async certifyBest(found: readonly Scored[]): Promise<boolean> {
    const { state, run } = this;
    const members = [...state.members];
    for (const tree of found) admit(members, tree);
    const [best] = members.filter(({ machines }) => machines === this.machines).sort(bestFirst);
    if (best && (!state.record || bestFirst(best, state.record) < 0)) {
      const task = { kind: SHARPEN_TREE, input: best, deadline: run.clock.finishingDeadline };
      const sharp = await run.clock.whileFinishing(run.runHere(task));
      if (sharp === STOPPED) return false;
      if (sharp && sharp.best.ratio.value > best.ratio - 1e-6) state.record = best;
      else if (run.clock.seconds > run.clock.budget)
        run.notify(`there was no time to certify ${best.ratio}; resume the run`);
      else {
        run.notify(`dropped an adversary that seemed to force ${best.ratio}: the exact checker could not confirm it`);
        members.splice(members.indexOf(best), 1);
      }
      if (sharp) this.offer(sharp);
    }
    state.members = members;
    return true;
  }

  private offer(sharp: BoundPair): void {
    if (this.result && strongestFirst(sharp.best, this.result.best) >= 0) return;
    this.result = sharp;
    const { seconds } = this.run.clock;
    this.improvements.push({ cell: 0, seconds, candidates: this.state.candidates, ratio: sharp.best.ratio.value });
  }
}
