import { paramsKey } from '../../core/findings/finding.js';
import { beats } from '../../engines/instance-search/archive.js';
import { openCounts } from '../../engines/instance-search/counts.js';
import type { Epoch, EpochResult } from '../../engines/instance-search/epoch.js';
import type { GenomeData, Migrant } from '../../engines/instance-search/genome.js';
import { isSearched, LEAST_CANDIDATES } from './cells.js';
import { MACHINES_FOR_ANY } from './constructions.js';
import { countWork, LEAST_RISE, widen, widenIfStood } from './convergence.js';
import { coordinatesOf, gridPoints, nearestFirst, zoomedGrid } from './grid.js';
import { afterEpoch, bestFor, epochWorkOf, newIsland, newsFor } from './islands.js';
import { firstMaxJobs, type Plan } from './plan.js';
import type { Cell, IslandState, PendingEpoch, Tally } from './state.js';

/** A sweep's first epoch on a cell takes few, so that the search reaches many cells. */
const MOST_VISITORS = { first: 12, later: 96 };
const MOST_EXCHANGES = 3;
/** An epoch has a candidate for so much of its work set aside, which is more than it mostly uses. */
const WORK_PER_CANDIDATE = 1000;
const EPOCHS_BEFORE_RANKING = 2;
/** The fractional parts of its multiples fill the unit interval evenly. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * Decides which epoch comes next, for a hunt, a check or a sweep. It has no clock and no I/O. Results must be
 * committed in the order in which their epochs were handed out; then the whole run depends on the seed alone,
 * however many threads there are and however often it is resumed.
 */
export class EpochScheduler {
  readonly tally: Tally = { cells: 0, islands: 0, epochs: 0, records: 0, candidates: 0, zoom: 0 };
  readonly cells: Cell[] = [];
  private readonly islands: IslandState[] = [];
  /** The islands with an epoch under way, oldest first. */
  readonly busy: IslandState[];
  readonly changedCells = new Set<Cell>();
  private readonly changedIslands = new Set<IslandState>();

  constructor(
    readonly plan: Plan,
    checkpoint: ReadonlyMap<string, unknown>,
    private readonly seedsFor: (cell: Cell) => Migrant[],
  ) {
    this.addCells(gridPoints(plan.params, plan.grid));
    // A sweep may have thousands of cells, so each gets its seeds, and a place in the checkpoint, when its turn comes.
    const saved = checkpoint.get('tally') as Tally | undefined;
    if (saved || plan.kind === 'sweep') this.takeCheckpoint();
    else for (const cell of this.cells) cell.seeds = seedsFor(cell);
    const restore = <T>(name: string, parts: T[], length: number): void => {
      for (let index = 0; index < length; index++)
        parts[index] = (checkpoint.get(`${name}/${index}`) as T) ?? parts[index];
    };
    Object.assign(this.tally, saved);
    restore('cell', this.cells, this.tally.cells);
    restore('island', this.islands, this.tally.islands);
    for (const cell of this.cells.filter(({ maxJobs }) => maxJobs < (plan.maxJobs ?? 0))) {
      widen(cell, plan.maxJobs as number);
      this.changedCells.add(cell);
    }
    this.busy = this.islands
      .filter((island) => island.flight)
      .sort((a, b) => pendingEpochOf(a).number - pendingEpochOf(b).number);
  }

  /** The parts that changed since the last call. */
  takeCheckpoint(): [string, unknown][] {
    const parts: [string, unknown][] = [['tally', this.tally]];
    for (const cell of this.changedCells) parts.push([`cell/${cell.index}`, cell]);
    for (const island of this.changedIslands) parts.push([`island/${island.index}`, island]);
    this.changedCells.clear();
    this.changedIslands.clear();
    return parts;
  }

  /** Hands out one more epoch, if one is due. `timeUsed` is the share of the time budget that is gone. */
  dispatch(timeUsed: number): IslandState | undefined {
    const { plan, tally, busy } = this;
    if (busy.length >= plan.islands) return undefined;
    const budget = plan.candidates ?? Number.POSITIVE_INFINITY;
    const used = Math.max(timeUsed, tally.candidates / budget);
    if (used < 1 && tally.zoom < plan.refine && used >= 0.5 + (0.4 * tally.zoom) / plan.refine) this.zoomIn();
    const unreserved = budget - busy.reduce((sum, island) => sum + pendingEpochOf(island).candidates, tally.candidates);
    const isSearching = used < 1 && unreserved > 0;
    const island = this.neediest(isSearching, (cell) => isSearching || this.wrapsUp(cell, used >= 1));
    if (!island) return undefined;
    const cell = this.cells[island.cell];
    const work = epochWorkOf(island);
    const fairShare = Math.ceil(unreserved / Math.max(1, this.cells.filter((other) => other.epochs === 0).length));
    // A small budget is better spent on searching a few of a sweep's cells than on glancing at all.
    const least = plan.kind === 'sweep' ? Math.min(LEAST_CANDIDATES, unreserved) : 0;
    const candidates = isSearching ? Math.min(Math.ceil(work / WORK_PER_CANDIDATE), Math.max(least, fairShare)) : 0;
    // An epoch that ran out of time before its first candidate may not have tried its visitors.
    const isFirst = plan.kind === 'sweep' && cell.candidates === 0 && this.isIdle(cell);
    if (isFirst) Object.assign(cell, { seeds: this.seedsFor(cell), seen: 0 });
    const foreign = [...cell.seeds, ...this.recordsNear(cell, MOST_VISITORS[isFirst ? 'first' : 'later'], cell.seen)];
    const visitors = [...newsFor(island, cell, this.firstOf(cell)), ...foreign];
    island.flight = { number: tally.epochs++, work, maxJobs: cell.maxJobs, candidates, visitors };
    if (foreign.length > 0) island.hadVisitors = true;
    cell.seeds = [];
    if (!isFirst) cell.seen = tally.records;
    cell.exchanges = isSearching ? 0 : cell.exchanges + 1;
    cell.epochs++;
    cell.work += work;
    busy.push(island);
    this.touch(island);
    return island;
  }

  epochOf(island: IslandState): Epoch {
    const { seed, scoring } = this.plan;
    const { machines, isAny } = this.cells[island.cell];
    const { number, ...pending } = pendingEpochOf(island);
    return { ...pending, machines, isAny, scoring, seed: `${seed}/${number}`, state: island.search };
  }

  /** What a cell's islands hold for the real policy on its own machines, best first and with each ratio once. */
  casesOf(cell: Cell): GenomeData[] {
    const held = this.islands.flatMap((island) => (island.cell === cell.index && island.search?.cases) || []);
    return [...cell.leaders, ...held.filter(({ isEased }) => !isEased)]
      .filter(({ machines }) => machines === cell.machines)
      .sort((a, b) => b.ratio - a.ratio)
      .filter(({ ratio }, place, all) => place === 0 || ratio < all[place - 1].ratio - LEAST_RISE)
      .map(({ machines, release, size, machineOf, ratio }) => ({ machines, release, size, machineOf, ratio }));
  }

  /** The genome in the oldest epoch's result that would be a new record for its cell. */
  contenderIn(result: EpochResult): GenomeData | undefined {
    const cell = this.cells[this.busy[0].cell];
    const best = bestFor(cell, result.state.leaders);
    return best && beats(best, cell.record) ? best : undefined;
  }

  /** Takes in the result of the oldest epoch under way. */
  commit(result: EpochResult): void {
    const record = this.contenderIn(result);
    const [island] = this.busy.splice(0, 1);
    const cell = this.cells[island.cell];
    const before = cell.record?.ratio ?? 0;
    if (record) Object.assign(cell, { record, stamp: ++this.tally.records });
    const hasRisen = record !== undefined && record.ratio > before + LEAST_RISE;
    countWork(cell, result.work, hasRisen);
    if (hasRisen) cell.stoodAt &&= 0;
    cell.candidates += result.candidates;
    cell.seconds += result.seconds;
    this.tally.candidates += result.candidates;
    if (cell.isAny) this.reach(cell, Math.max(2, ...openCounts(cell, result.state.work / 2)));
    this.changedIslands.delete(island);
    this.islands[island.index] = afterEpoch(island, cell, result, this.firstOf(cell));
    if (this.plan.maxJobs === undefined) widenIfStood(cell);
    this.touch(this.islands[island.index]);
  }

  /** A construction may gain with each machine where the search cannot follow, so each count gets its own. */
  private reach(cell: Cell, count: number): void {
    if (count <= (cell.reached ?? 0)) return;
    cell.reached = count;
    if (count > MACHINES_FOR_ANY) cell.seeds.push(...this.seedsFor(cell).filter(({ machines }) => machines === count));
  }

  private firstOf({ index }: Cell): number {
    return this.islands.findIndex((island) => island.cell === index);
  }

  private touch(island: IslandState): void {
    this.changedIslands.add(island);
    this.changedCells.add(this.cells[island.cell]);
  }

  private isIdle({ index }: Cell): boolean {
    return this.busy.every((island) => island.cell !== index);
  }

  /** The idle island whose cell comes first. */
  private neediest(isSearching: boolean, isEligible: (cell: Cell) => boolean): IslandState | undefined {
    const turnOf = this.plan.kind === 'sweep' ? this.turnsInSweep(isSearching) : (cell: Cell): number => cell.work;
    const turns = this.cells.map(turnOf);
    const idle = this.islands.filter((island) => !island.flight).sort((a, b) => turns[a.cell] - turns[b.cell]);
    return idle.find((island) => isEligible(this.cells[island.cell]));
  }

  /**
   * Choices that are not yet searched come first, spread over the grid in case the budget ends before all are. After
   * that the best ones get up to four times the work, since a cell that looks good may only be under-searched. For
   * the same reason, they are the first to try the others' records at the end.
   */
  private turnsInSweep(isSearching: boolean): (cell: Cell) => number {
    const size = this.plan.machines.length;
    const points = this.pointsBestFirst();
    const ranks = new Map(points.map(([first], rank) => [first.index / size, rank / points.length]));
    return (cell) => {
      const point = Math.floor(cell.index / size);
      const rank = ranks.get(point) ?? 1;
      if (!isSearching) return rank;
      if (!isSearched(cell) && this.isIdle(cell)) return ((point * GOLDEN_RATIO) % 1) - 1;
      return cell.work / (cell.epochs < EPOCHS_BEFORE_RANKING ? 1 : 1 + 3 * (1 - rank) ** 4);
    };
  }

  /** The cells of each choice that was searched on all machine counts. A choice is as good as its worst count. */
  pointsBestFirst(): Cell[][] {
    const size = this.plan.machines.length;
    return Array.from({ length: this.cells.length / size }, (_, point) =>
      this.cells.slice(point * size, (point + 1) * size),
    )
      .filter((cells) => cells.every(isSearched))
      .map((cells) => ({ cells, ratio: Math.max(...cells.map((cell) => cell.record?.ratio ?? 1)) }))
      .sort((a, b) => a.ratio - b.ratio)
      .map(({ cells }) => cells);
  }

  /** Whether a cell gets an epoch with no candidates: for a first result, or to try the other cells' records. */
  private wrapsUp(cell: Cell, isSpent: boolean): boolean {
    if (this.plan.kind === 'sweep' && !isSearched(cell)) return this.tally.epochs === 0;
    if (cell.epochs === 0) return true;
    return isSpent && cell.exchanges < MOST_EXCHANGES && this.cells.some((other) => isNews(cell, other, cell.seen));
  }

  /** The records of other cells, nearest first, without those among the first `seen` of the run. */
  recordsNear(cell: Cell, most: number, seen = 0): Migrant[] {
    const news = this.cells.filter((other) => isNews(cell, other, seen));
    return nearestFirst(cell, news)
      .slice(0, most)
      .flatMap(({ record, params }) => (record ? { ...record, params: coordinatesOf(params) } : []));
  }

  private zoomIn(): void {
    const { plan, tally } = this;
    const [best] = this.pointsBestFirst();
    if (!best) return;
    const known = new Set(this.cells.map((cell) => paramsKey(cell.params)));
    const points = gridPoints(plan.params, zoomedGrid(plan.grid, best[0].params, ++tally.zoom));
    this.addCells(points.filter((params) => !known.has(paramsKey(params))));
  }

  private addCells(points: readonly Record<string, string>[]): void {
    const { plan, tally, cells, islands } = this;
    const islandsEach = Math.ceil(plan.islands / (cells.length + points.length * plan.machines.length));
    for (const params of points) {
      for (const machines of plan.machines) {
        const index = tally.cells++;
        const maxJobs = firstMaxJobs(plan, machines);
        const effort = { epochs: 0, work: 0, candidates: 0, seconds: 0 };
        // A literal that begins with a spread gets a hidden class of its own, which makes loops over cells slow.
        cells.push({
          index,
          params,
          machines,
          isAny: plan.anyMachines,
          maxJobs,
          zoom: tally.zoom,
          ...effort,
          leaders: [],
          worked: { before: 0, since: 0 },
          agreement: { ratio: 0, reachedBy: 0, islands: 1 },
          stamp: 0,
          seen: 0,
          exchanges: 0,
          seeds: [],
        });
        for (let left = islandsEach; left > 0; left--) {
          islands.push(newIsland(tally.islands++, index));
          this.touch(islands[islands.length - 1]);
        }
      }
    }
  }
}

function isNews(cell: Cell, other: Cell, seen: number): boolean {
  return other !== cell && other.stamp > seen && other.machines <= 2 * cell.machines;
}

function pendingEpochOf(island: IslandState): PendingEpoch {
  return island.flight as PendingEpoch;
}
