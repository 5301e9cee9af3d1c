import { InputError, RunError } from '../errors.js';
import { certify } from '../findings/certify.js';
import { contradictedBound, type Finding, homesOf, paramsKey, strengthOf, worstFirst } from '../findings/finding.js';
import { flawInFinding } from '../findings/verify.js';
import { instanceToJson } from '../model/instance.js';
import { readBack } from '../numbers/parse.js';
import { makeTarget, type Program } from '../policies/target.js';
import type { EpochResult } from '../search/epoch.js';
import { instanceOf, type Specimen } from '../search/genome.js';
import { Population } from '../search/population.js';
import { LockedOut } from '../store/waiting.js';
import type { Campaign } from './campaign.js';
import type { Ledger } from './ledger.js';
import { knownFindings } from './seeds.js';
import type { Cell, IslandState } from './state.js';
import { worseStored } from './stored.js';
import type { Executor, SharpenTask } from './tasks.js';
import { STOPPED, Timekeeper } from './timekeeper.js';

const CHECKPOINT_SECONDS = 1;
const RECORD_SOLVER_STEPS = 3_000_000;
/** A record this close to the threshold may reach it in the limit. */
const NEAR_THRESHOLD = 1e-5;
const RECALL_SECONDS = 10;
const RUNNERS_UP = 2;

export interface Crew {
  executor: Executor;
  isLocal: boolean;
  sharpen(task: SharpenTask): Promise<Finding>;
}

export interface Progress {
  run: number;
  /** The highest certified ratio so far. */
  ratio: number | undefined;
  exactRatio: string | undefined;
  candidates: number;
  seconds: number;
  secondsLeft: number | undefined;
  cells: number;
  cellsSearched: number;
}

interface Found {
  cell: Cell;
  finding: Finding;
}

/** Drives a campaign: hands out epochs, certifies and stores each record, and sharpens the best at the end. */
export class Coordinator {
  private readonly clock: Timekeeper;
  private readonly results = new Map<IslandState, Promise<EpochResult>>();
  private highest: Finding | undefined;

  constructor(
    private readonly campaign: Campaign,
    private readonly ledger: Ledger,
    private readonly program: Program,
    private readonly crew: Crew,
    private readonly warn: (message: string) => void,
    signal: AbortSignal | undefined,
  ) {
    this.clock = new Timekeeper(campaign, ledger, signal);
    for (const cell of campaign.cells) this.notice(ledger.bestOf(cell));
  }

  get progress(): Progress {
    const { campaign, ledger } = this;
    return {
      run: ledger.run.id,
      ratio: this.highest && strengthOf(this.highest).toNumber(),
      exactRatio: this.highest && String(strengthOf(this.highest)),
      candidates: campaign.tally.candidates,
      seconds: ledger.seconds,
      secondsLeft: this.clock.secondsLeft,
      cells: campaign.cells.length,
      cellsSearched: campaign.cells.filter((cell) => cell.record).length,
    };
  }

  /** However it ends, the state is saved. */
  async run(): Promise<void> {
    const { campaign, ledger, clock } = this;
    try {
      if (campaign.plan.kind === 'check') await this.store(this.recall(true), 'running');
      await this.search();
      this.crew.executor.abandon();
      if (clock.isInterrupted) await ledger.save(campaign, 'interrupted');
      else if (!this.highest)
        throw new RunError(`no epoch came back in time; continue with "adversary resume ${ledger.run.id} --time T"`);
      const found = await this.sharpenBest();
      await this.store([...found, ...this.recall(false, found)], clock.isInterrupted ? 'interrupted' : 'finished');
    } catch (error) {
      await this.saveAfterFailure(error);
      throw error;
    }
  }

  private async saveAfterFailure(error: unknown): Promise<void> {
    if (error instanceof LockedOut) return;
    // After a failed write the state in memory is ahead of the database, and the last checkpoint is the sound one.
    if (error instanceof RunError || error instanceof InputError) await this.ledger.save(this.campaign, 'failed');
  }

  private get hasReachedThreshold(): boolean {
    const { kind, threshold } = this.campaign.plan;
    return kind !== 'sweep' && !!threshold && !!this.highest && readBack(threshold).le(strengthOf(this.highest));
  }

  /**
   * A stored counterexample refutes a claim whatever its size, so a warm check or sweep counts those that the user
   * has not excluded. Each is verified first, since a database can be edited.
   */
  private recall(mustRefute: boolean, found: readonly Found[] = []): Found[] {
    const { campaign, ledger, program } = this;
    const { kind, cold, policy, maxJobs, threshold } = campaign.plan;
    if (kind === 'hunt' || cold || this.clock.isInterrupted) return [];
    return campaign.cells.flatMap((cell) => {
      const own = found.filter((other) => other.cell === cell).map(({ finding }) => finding);
      const [best] = [...own, ...[ledger.bestOf(cell) ?? []].flat()].sort(worstFirst);
      const finding = worseStored(ledger.db, policy, cell, best, maxJobs);
      if (!finding || (mustRefute && strengthOf(finding).lt(readBack(threshold as string)))) return [];
      const isHere =
        paramsKey(finding.policy.params) === paramsKey(cell.params) && finding.instance.machines === cell.machines;
      const flaw = isHere ? flawInFinding(finding, program, RECALL_SECONDS) : 'it is filed wrongly';
      if (flaw) this.warn(`the stored finding ${finding.id} does not verify, and was not counted: ${flaw}`);
      return flaw ? [] : { cell, finding };
    });
  }

  private async search(): Promise<void> {
    const { campaign, ledger, clock, results } = this;
    // A local epoch watches the deadline itself, so it is late only if a user's policy does not return.
    const mayLoop = this.crew.isLocal && this.program.hash !== undefined;
    while (!this.hasReachedThreshold) {
      while (campaign.dispatch(clock.shareUsed));
      for (const island of campaign.flying) if (!results.has(island)) this.launch(island);
      const [oldest] = campaign.flying;
      const result = oldest
        ? await clock.whileSearching(results.get(oldest) as Promise<EpochResult>, mayLoop)
        : STOPPED;
      if (result === STOPPED) return;
      const contender = campaign.contenderIn(result);
      const found = contender ? await this.certifyRecord(campaign.cells[oldest.cell], contender) : [];
      if (found === STOPPED) return;
      results.delete(oldest);
      campaign.commit(result);
      if (contender || ledger.secondsUnsaved > CHECKPOINT_SECONDS) await this.store(found, 'running');
    }
  }

  private launch(island: IslandState): void {
    const task = this.campaign.taskOf(island);
    const result = this.crew.executor.runEpoch({
      ...task,
      epoch: { ...task.epoch, ...this.clock.limitsFor(task.epoch) },
    });
    // A failure surfaces when this epoch's turn comes, and is of no interest if its turn never does.
    result.catch(() => undefined);
    this.results.set(island, result);
  }

  private async certifyRecord(cell: Cell, record: Specimen): Promise<Found[] | typeof STOPPED> {
    const { kind, threshold } = this.campaign.plan;
    const target = makeTarget(this.program, cell.params);
    const finding = certify(target, instanceOf(record), kind, { steps: RECORD_SOLVER_STEPS, hint: record.home });
    if (finding.ratio.value < record.ratio - 1e-6) {
      throw new RunError(
        `a worker claimed the ratio ${record.ratio} for an instance whose exact ratio is ${finding.ratio.value}`,
      );
    }
    const shortfall = kind === 'sweep' || !threshold ? 1 : readBack(threshold).sub(strengthOf(finding)).toNumber();
    if (shortfall <= 0 || shortfall > NEAR_THRESHOLD) return [{ cell, finding }];
    const sharp = await this.clock.whileSearching(this.sharpen(cell, finding.instance, record.home));
    if (sharp === STOPPED) return this.clock.isInterrupted ? STOPPED : [{ cell, finding }];
    return [{ cell, finding: sharp }];
  }

  private sharpen({ params }: Cell, instance: Finding['instance'], home: number[]): Promise<Finding> {
    const { policy, kind } = this.campaign.plan;
    return this.crew.sharpen({
      policy: { ...policy, params },
      instance,
      home,
      origin: kind,
      deadline: this.clock.sharpeningDeadline,
    });
  }

  /** Each cell's record first, then what the database knew for it, then a hunt's runners-up. */
  private async sharpenBest(): Promise<Found[]> {
    const { campaign, ledger, program, clock } = this;
    const { kind, cold } = campaign.plan;
    const found: Found[] = [];
    const tasks: Promise<unknown>[] = [];
    const add = (cell: Cell, instance: Finding['instance'], home: number[]): void => {
      tasks.push(this.sharpen(cell, instance, home).then((finding) => found.push({ cell, finding })));
    };
    const addSpecimen = (cell: Cell, specimen: Specimen): void =>
      add(cell, instanceToJson(instanceOf(specimen)), specimen.home);
    const isThorough = !this.hasReachedThreshold && !clock.isInterrupted;
    for (const cell of campaign.cells) {
      const best = ledger.bestOf(cell);
      if (!cell.record || (this.hasReachedThreshold && best?.limit)) continue;
      addSpecimen(cell, cell.record);
      // The record may have won by having fewer jobs, at a ratio a hair below an earlier one's.
      const isOutranked = best && !best.limit && best.instance.jobs.length > cell.record.size.length;
      if (isOutranked) add(cell, best.instance, homesOf(best.optSchedule));
    }
    for (const cell of isThorough ? campaign.cells : []) {
      const [known] = cold ? [] : knownFindings(ledger.db, program, cell, 1);
      if (known?.limit) add(cell, known.instance, homesOf(known.optSchedule));
      const runnersUp = kind === 'hunt' ? new Population(cell.archive).on(cell.machines).slice(1, 1 + RUNNERS_UP) : [];
      for (const specimen of runnersUp) addSpecimen(cell, specimen);
    }
    await clock.whileFinishing(Promise.all(tasks));
    // Threads finish in any order, and ties between findings must not depend on it.
    return found.toSorted(
      (a, b) =>
        JSON.stringify(a.finding).length - JSON.stringify(b.finding).length || a.finding.id.localeCompare(b.finding.id),
    );
  }

  private async store(found: readonly Found[], status: 'running' | 'interrupted' | 'finished'): Promise<void> {
    await this.ledger.save(this.campaign, status, found);
    for (const { finding } of found) {
      this.notice(finding);
      const bound = contradictedBound(finding);
      if (bound)
        this.warn(
          `finding ${finding.id} EXCEEDS THE PROVEN BOUND ${bound.ratio} (${bound.source}): a bug or a discovery`,
        );
    }
  }

  private notice(finding: Finding | undefined): void {
    if (finding && (!this.highest || strengthOf(this.highest).lt(strengthOf(finding)))) this.highest = finding;
  }
}
