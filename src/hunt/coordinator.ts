import { InputError, RunError } from '../errors.js';
import { certify } from '../findings/certify.js';
import {
  assignmentOf,
  contradictedBound,
  type Finding,
  paramsKey,
  strengthOf,
  worstFirst,
} from '../findings/finding.js';
import { flawInFinding } from '../findings/verify.js';
import { instanceToJson } from '../model/instance.js';
import { readBack } from '../numbers/parse.js';
import { makeTarget, type Program } from '../policies/target.js';
import { Clock, STOPPED } from '../runs/clock.js';
import type { RunWriter } from '../runs/run-writer.js';
import type { Executor, SharpenTask } from '../runs/task.js';
import type { EpochResult } from '../search/epoch.js';
import { type GenomeData, instanceOf } from '../search/genome.js';
import { Population } from '../search/population.js';
import { LockedOut } from '../store/waiting.js';
import type { EpochScheduler } from './scheduler.js';
import { knownFindings } from './seeds.js';
import type { Cell, IslandState } from './state.js';
import { worseStored } from './stored.js';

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

/** Drives a scheduler: hands out epochs, certifies and stores each record, and sharpens the best at the end. */
export class Coordinator {
  private readonly clock: Clock;
  private readonly results = new Map<IslandState, Promise<EpochResult>>();
  private highest: Finding | undefined;

  constructor(
    private readonly scheduler: EpochScheduler,
    private readonly writer: RunWriter,
    private readonly program: Program,
    private readonly crew: Crew,
    private readonly warn: (message: string) => void,
    signal: AbortSignal | undefined,
  ) {
    this.clock = new Clock(scheduler, writer, signal);
    for (const cell of scheduler.cells) this.notice(writer.bestOf(cell));
  }

  get progress(): Progress {
    const { scheduler, writer } = this;
    return {
      run: writer.run.id,
      ratio: this.highest && strengthOf(this.highest).toNumber(),
      exactRatio: this.highest && String(strengthOf(this.highest)),
      candidates: scheduler.tally.candidates,
      seconds: writer.seconds,
      secondsLeft: this.clock.secondsLeft,
      cells: scheduler.cells.length,
      cellsSearched: scheduler.cells.filter((cell) => cell.record).length,
    };
  }

  /** However it ends, the state is saved. */
  async run(): Promise<void> {
    const { scheduler, writer, clock } = this;
    try {
      if (scheduler.plan.kind === 'check') await this.store(this.recall(true), 'running');
      await this.search();
      this.crew.executor.abandon();
      if (clock.isInterrupted) await writer.save(scheduler, 'interrupted');
      else if (!this.highest)
        throw new RunError(`no epoch came back in time; continue with "adversary resume ${writer.run.id} --time T"`);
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
    if (error instanceof RunError || error instanceof InputError) await this.writer.save(this.scheduler, 'failed');
  }

  private get hasReachedThreshold(): boolean {
    const { kind, threshold } = this.scheduler.plan;
    return kind !== 'sweep' && !!threshold && !!this.highest && readBack(threshold).le(strengthOf(this.highest));
  }

  /**
   * A stored counterexample refutes a claim whatever its size, so a warm check or sweep counts those that the user
   * has not excluded. Each is verified first, since a database can be edited.
   */
  private recall(mustRefute: boolean, found: readonly Found[] = []): Found[] {
    const { scheduler, writer, program } = this;
    const { kind, cold, policy, maxJobs, threshold } = scheduler.plan;
    if (kind === 'hunt' || cold || this.clock.isInterrupted) return [];
    return scheduler.cells.flatMap((cell) => {
      const own = found.filter((other) => other.cell === cell).map(({ finding }) => finding);
      const [best] = [...own, ...[writer.bestOf(cell) ?? []].flat()].sort(worstFirst);
      const finding = worseStored(writer.db, policy, cell, best, maxJobs);
      if (!finding || (mustRefute && strengthOf(finding).lt(readBack(threshold as string)))) return [];
      const isHere =
        paramsKey(finding.policy.params) === paramsKey(cell.params) && finding.instance.machines === cell.machines;
      const flaw = isHere ? flawInFinding(finding, program, RECALL_SECONDS) : 'it is filed wrongly';
      if (flaw) this.warn(`the stored finding ${finding.id} does not verify, and was not counted: ${flaw}`);
      return flaw ? [] : { cell, finding };
    });
  }

  private async search(): Promise<void> {
    const { scheduler, writer, clock, results } = this;
    // A local epoch watches the deadline itself, so it is late only if a user's policy does not return.
    const mayLoop = this.crew.isLocal && this.program.hash !== undefined;
    while (!this.hasReachedThreshold) {
      while (scheduler.dispatch(clock.shareUsed));
      for (const island of scheduler.busy) if (!results.has(island)) this.launch(island);
      const [oldest] = scheduler.busy;
      const result = oldest
        ? await clock.whileSearching(results.get(oldest) as Promise<EpochResult>, mayLoop)
        : STOPPED;
      if (result === STOPPED) return;
      const contender = scheduler.contenderIn(result);
      const found = contender ? await this.certifyRecord(scheduler.cells[oldest.cell], contender) : [];
      if (found === STOPPED) return;
      results.delete(oldest);
      scheduler.commit(result);
      if (contender || writer.secondsUnsaved > CHECKPOINT_SECONDS) await this.store(found, 'running');
    }
  }

  private launch(island: IslandState): void {
    const task = this.scheduler.taskOf(island);
    const result = this.crew.executor.runEpoch({
      ...task,
      epoch: { ...task.epoch, ...this.clock.limitsFor(task.epoch) },
    });
    // A failure surfaces when this epoch's turn comes, and is of no interest if its turn never does.
    result.catch(() => undefined);
    this.results.set(island, result);
  }

  private async certifyRecord(cell: Cell, record: GenomeData): Promise<Found[] | typeof STOPPED> {
    const { kind, threshold } = this.scheduler.plan;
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

  private sharpen({ params }: Cell, instance: Finding['instance'], machineOf: number[]): Promise<Finding> {
    const { policy, kind } = this.scheduler.plan;
    return this.crew.sharpen({
      policy: { ...policy, params },
      instance,
      machineOf,
      origin: kind,
      deadline: this.clock.sharpeningDeadline,
    });
  }

  /** Each cell's record first, then what the database knew for it, then a hunt's runners-up. */
  private async sharpenBest(): Promise<Found[]> {
    const { scheduler, writer, program, clock } = this;
    const { kind, cold } = scheduler.plan;
    const found: Found[] = [];
    const tasks: Promise<unknown>[] = [];
    const add = (cell: Cell, instance: Finding['instance'], machineOf: number[]): void => {
      tasks.push(this.sharpen(cell, instance, machineOf).then((finding) => found.push({ cell, finding })));
    };
    const addGenome = (cell: Cell, data: GenomeData): void => add(cell, instanceToJson(instanceOf(data)), data.home);
    const isThorough = !this.hasReachedThreshold && !clock.isInterrupted;
    for (const cell of scheduler.cells) {
      const best = writer.bestOf(cell);
      if (!cell.record || (this.hasReachedThreshold && best?.limit)) continue;
      addGenome(cell, cell.record);
      // The record may have won by having fewer jobs, at a ratio a hair below an earlier one's.
      const isOutranked = best && !best.limit && best.instance.jobs.length > cell.record.size.length;
      if (isOutranked) add(cell, best.instance, assignmentOf(best.optSchedule));
    }
    for (const cell of isThorough ? scheduler.cells : []) {
      const [known] = cold ? [] : knownFindings(writer.db, program, cell, 1);
      if (known?.limit) add(cell, known.instance, assignmentOf(known.optSchedule));
      const runnersUp = kind === 'hunt' ? new Population(cell.archive).on(cell.machines).slice(1, 1 + RUNNERS_UP) : [];
      for (const data of runnersUp) addGenome(cell, data);
    }
    await clock.whileFinishing(Promise.all(tasks));
    // Threads finish in any order, and ties between findings must not depend on it.
    return found.toSorted(
      (a, b) =>
        JSON.stringify(a.finding).length - JSON.stringify(b.finding).length || a.finding.id.localeCompare(b.finding.id),
    );
  }

  private async store(found: readonly Found[], status: 'running' | 'interrupted' | 'finished'): Promise<void> {
    await this.writer.save(this.scheduler, status, found);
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
