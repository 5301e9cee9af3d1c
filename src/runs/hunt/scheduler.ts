import { paramsKey } from '../../core/findings/finding.js';
import type { Epoch, EpochResult } from '../../engines/instance-search/epoch.js';
import type { GenomeData, Migrant } from '../../engines/instance-search/genome.js';
import { beats, Population, scoreOf } from '../../engines/instance-search/population.js';
import type { Stone } from '../../engines/instance-search/stones.js';
import { countWork, LEAST_RISE } from './convergence.js';
import { coordinatesOf, gridPoints, nearestFirst, zoomedGrid } from './grid.js';
import { effortOf, migrateTo, settle, sprintersAmong, stoneRulesOf } from './islands.js';
import { defaultMaxJobs, type Plan } from './plan.js';
import type { Cell, IslandState, PendingEpoch, Tally } from './state.js';

const MOST_VISITORS = 96;
const MOST_EXCHANGES = 3;
/** No candidate costs less, so an epoch cannot use more candidates than its work over this. */
const LEAST_WORK_PER_CANDIDATE = { annealed: 200, bred: 2000 };
const FEW_CELLS = 8;
const EPOCHS_BEFORE_RANKING = 2;

/**
 * Decides which epoch comes next, for a hunt, a check or a sweep. It has no clock and no I/O. Results must be
 * committed in the order in which their epochs were handed out; then the whole run depends on the seed alone,
 * however many threads there are and however often it is resumed.
 */
export class EpochScheduler {
  readonly tally: Tally;
  readonly cells: Cell[];
  private readonly islands: IslandState[];
  /** The islands with an epoch under way, oldest first. */
  readonly busy: IslandState[];
  readonly changedCells = new Set<Cell>();
  private readonly changedIslands = new Set<IslandState>();

  constructor(
    readonly plan: Plan,
    checkpoint: ReadonlyMap<string, unknown>,
    seedsFor: (cell: Cell) => Migrant[],
  ) {
    const saved = checkpoint.get('tally') as Tally | undefined;
    const parts = <T>(name: string, length: number): T[] =>
      Array.from({ length }, (_, index) => checkpoint.get(`${name}/${index}`) as T);
    this.tally = saved ?? { cells: 0, islands: 0, epochs: 0, records: 0, candidates: 0, zoom: 0 };
    this.cells = parts<Cell>('cell', this.tally.cells);
    this.islands = parts<IslandState>('island', this.tally.islands);
    this.busy = this.islands
      .filter((island) => island.flight)
      .sort((a, b) => pendingEpochOf(a).number - pendingEpochOf(b).number);
    if (saved) return;
    this.addCells(gridPoints(plan.params, plan.grid));
    for (const cell of this.cells) cell.seeds = seedsFor(cell);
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
    const wrapsUp = (cell: Cell): boolean => cell.epochs === 0 || (used >= 1 && this.owesExchange(cell));
    const island = this.neediest((cell) => isSearching || wrapsUp(cell));
    if (!island) return undefined;
    const cell = this.cells[island.cell];
    const { work, stoneShare } = effortOf(
      island,
      cell,
      this.islands.filter((peer) => peer.cell === cell.index),
    );
    const fairShare = Math.ceil(unreserved / Math.max(1, this.cells.filter((other) => other.epochs === 0).length));
    const { annealed, bred } = LEAST_WORK_PER_CANDIDATE;
    const most = Math.ceil(work * ((1 - stoneShare) / annealed + stoneShare / bred));
    const candidates = isSearching ? Math.min(most, fairShare) : 0;
    island.flight = {
      number: tally.epochs++,
      work,
      stoneShare,
      candidates,
      visitors: [...cell.seeds, ...this.newsFor(cell)],
    };
    migrateTo(island, cell);
    cell.seeds = [];
    cell.seen = tally.records;
    cell.exchanges = isSearching ? 0 : cell.exchanges + 1;
    cell.epochs++;
    cell.work += work;
    busy.push(island);
    this.touch(island);
    return island;
  }

  epochOf(island: IslandState): Epoch {
    const { seed, scoring } = this.plan;
    const { machines, maxJobs } = this.cells[island.cell];
    const { members, stones, plateau } = island;
    const { number, ...pending } = pendingEpochOf(island);
    return {
      ...pending,
      machines,
      maxJobs,
      scoring,
      seed: `${seed}/${number}`,
      members,
      stones,
      plateau,
      ...stoneRulesOf(island, this.cells.length > FEW_CELLS),
    };
  }

  /** The stones that a cell's islands hold for the real policy, best first. */
  stonesOf({ index }: Cell): Stone[] {
    const stones = this.islands.flatMap((island) => (island.cell === index && island.stones) || []);
    return stones.filter(({ isEased }) => !isEased).sort((a, b) => b.ratio - a.ratio);
  }

  /** The genome in the oldest epoch's result that would be a new record for its cell. */
  contenderIn(result: EpochResult): GenomeData | undefined {
    const { machines, record } = this.cells[this.busy[0].cell];
    const best = new Population(result.members).best(machines);
    return best && beats(scoreOf(best), record && scoreOf(record)) ? best : undefined;
  }

  /** Takes in the result of the oldest epoch under way. */
  commit(result: EpochResult): void {
    const record = this.contenderIn(result);
    const [island] = this.busy.splice(0, 1);
    const cell = this.cells[island.cell];
    const before = cell.record?.ratio ?? 0;
    if (record) Object.assign(cell, { record, stamp: ++this.tally.records });
    countWork(cell, result.work, record !== undefined && record.ratio > before + LEAST_RISE);
    cell.candidates += result.candidates;
    cell.seconds += result.seconds;
    this.tally.candidates += result.candidates;
    settle(island, cell, result);
    this.touch(island);
  }

  private touch(island: IslandState): void {
    this.changedIslands.add(island);
    this.changedCells.add(this.cells[island.cell]);
  }

  /** The idle island whose cell has had the least work for its due. */
  private neediest(isEligible: (cell: Cell) => boolean): IslandState | undefined {
    const due = this.dues();
    const need = (island: IslandState): number => this.cells[island.cell].work / (due.get(island.cell) ?? 1);
    let neediest: IslandState | undefined;
    for (const island of this.islands) {
      if (island.flight || (neediest && need(island) >= need(neediest))) continue;
      if (isEligible(this.cells[island.cell])) neediest = island;
    }
    return neediest;
  }

  /** A cell that looks good may only be under-searched, so in a sweep the best ones get up to four times the work. */
  private dues(): Map<number, number> {
    const due = new Map<number, number>();
    if (this.plan.kind !== 'sweep') return due;
    const points = this.pointsBestFirst();
    for (const [rank, cells] of points.entries()) {
      for (const cell of cells)
        if (cell.epochs >= EPOCHS_BEFORE_RANKING) due.set(cell.index, 1 + 3 * (1 - rank / points.length) ** 4);
    }
    return due;
  }

  /** The cells of each choice of parameters. A choice is as good as its worst machine count. */
  private pointsBestFirst(): Cell[][] {
    const size = this.plan.machines.length;
    const worst = (cells: Cell[]): number => Math.max(...cells.map((cell) => cell.record?.ratio ?? Number.MAX_VALUE));
    return Array.from({ length: this.cells.length / size }, (_, point) =>
      this.cells.slice(point * size, (point + 1) * size),
    )
      .map((cells) => ({ cells, ratio: worst(cells) }))
      .sort((a, b) => a.ratio - b.ratio)
      .map(({ cells }) => cells);
  }

  private isNewsFor(cell: Cell, other: Cell): boolean {
    return other !== cell && other.stamp > cell.seen && other.machines <= cell.machines;
  }

  private owesExchange(cell: Cell): boolean {
    return cell.exchanges < MOST_EXCHANGES && this.cells.some((other) => this.isNewsFor(cell, other));
  }

  /** The records that other cells have set since this one last looked. */
  private newsFor(cell: Cell): Migrant[] {
    const news = nearestFirst(
      cell,
      this.cells.filter((other) => this.isNewsFor(cell, other)),
    );
    return news
      .slice(0, MOST_VISITORS)
      .flatMap(({ record, params }) => (record ? { ...record, params: coordinatesOf(params) } : []));
  }

  private zoomIn(): void {
    const { plan, tally } = this;
    const [[best]] = this.pointsBestFirst();
    const known = new Set(this.cells.map((cell) => paramsKey(cell.params)));
    const points = gridPoints(plan.params, zoomedGrid(plan.grid, best.params, ++tally.zoom));
    this.addCells(points.filter((params) => !known.has(paramsKey(params))));
  }

  private addCells(points: readonly Record<string, string>[]): void {
    const { plan, tally, cells, islands } = this;
    const islandsEach = Math.ceil(plan.islands / (cells.length + points.length * plan.machines.length));
    for (const params of points) {
      for (const machines of plan.machines) {
        const place = {
          index: tally.cells++,
          params,
          machines,
          maxJobs: plan.maxJobs ?? defaultMaxJobs(machines),
          zoom: tally.zoom,
        };
        const effort = { epochs: 0, work: 0, candidates: 0, seconds: 0 };
        cells.push({ ...place, ...effort, archive: [], stamp: 0, seen: 0, exchanges: 0, seeds: [] });
        for (let count = 0; count < islandsEach; count++) {
          const sprint = count < sprintersAmong(islandsEach, cells[place.index]) ? count : undefined;
          islands.push({
            index: tally.islands++,
            cell: place.index,
            sprint,
            members: [],
            age: 0,
            improvedAt: 0,
            restarts: 0,
          });
          this.touch(islands[islands.length - 1]);
        }
      }
    }
  }
}

function pendingEpochOf(island: IslandState): PendingEpoch {
  return island.flight as PendingEpoch;
}
