import type { Random } from '../../core/random.js';
import type { GenomeData } from './genome.js';
import { OPTIONS } from './options.js';

/** Ratios this close are those of one vertex, seen through different margins. */
export const SAME_RATIO = 3e-6;

/** A bad instance, without the jobs and machines that its ratio does not need. */
export interface Case extends GenomeData {
  /** If so, it is bad for the eased policy, and its ratio says nothing about the real one. */
  isEased: boolean;
  cell: number;
  /** Its jobs that are not tiny, and its restarts that lose work. */
  jobs: number;
  losses: number;
  /** How often it has been a parent on its own number of machines, and on more. */
  broods: number;
  growths: number;
}

/** Higher ratio first, and at the same ratio fewer jobs. */
export function beats({ ratio, size }: GenomeData, rival: GenomeData | undefined): boolean {
  if (rival === undefined || ratio > rival.ratio + SAME_RATIO) return true;
  return ratio > rival.ratio - SAME_RATIO && size.length < rival.size.length;
}

/** It has a shelf for each number of machines, for the real policy and for the eased one. */
export class Archive {
  readonly shelves: Shelf[];

  constructor(
    readonly counts: readonly number[],
    cases: readonly Case[],
  ) {
    this.shelves = [false, true].flatMap((isEased) => counts.map((count) => new Shelf(count, isEased)));
    for (const entry of cases) this.shelfOn(entry.machines, entry.isEased)?.insert({ ...entry });
  }

  get cases(): Case[] {
    return this.shelves.flatMap(({ cases }) => cases);
  }

  shelfOn(machines: number, isEased: boolean): Shelf | undefined {
    const place = this.counts.indexOf(machines);
    return place < 0 ? undefined : this.shelves[isEased ? place + this.counts.length : place];
  }

  /** The shelf that is so many counts further down. */
  below({ machines, isEased }: Shelf, steps = 1): Shelf | undefined {
    return this.shelfOn(this.counts[this.counts.indexOf(machines) - steps], isEased);
  }
}

/**
 * The best few cases in each cell. The way to a deep case leads through relatives that score below the small traps, and
 * those survive because they do not compete with the traps.
 */
export class Shelf {
  readonly cases: Case[] = [];
  /** The best ratio. */
  lead = 1;
  /** Best first in each. */
  private readonly cells = new Map<number, Case[]>();
  /** How many cases have each ratio. */
  private readonly levels = new Map<number, number>();
  private jobs = 0;

  constructor(
    readonly machines: number,
    readonly isEased: boolean,
  ) {}

  /** A case whose ratio is both high and common. */
  get typical(): Case | undefined {
    const weightOf = (entry: Case): number => entry.ratio + OPTIONS.tieBonus * Math.log(this.tiesOf(entry));
    return this.cases.toSorted((a, b) => weightOf(b) - weightOf(a))[0];
  }

  /** The ratio that a newcomer needs. */
  floor(cell?: number): number {
    const last = cell === undefined ? undefined : this.cells.get(cell)?.[OPTIONS.cellSize - 1];
    return Math.max(last?.ratio ?? 1, this.lead - OPTIONS.window / this.machines);
  }

  /** By how much the ratio beats its variant in the cell, or the cell's floor if it has none. */
  gainOf(cell: number, ratio: number): number {
    return ratio - (this.variantOf(cell, ratio)?.ratio ?? this.floor(cell));
  }

  /** Returns how new the case is, from 0 to 1. One that only ties with its variant takes its place, but is no news. */
  offer(entry: Case): number {
    const gain = this.gainOf(entry.cell, entry.ratio);
    const variant = this.variantOf(entry.cell, entry.ratio);
    const isTie = gain < SAME_RATIO;
    if (isTie && (!variant || gain < -SAME_RATIO / 10)) return 0;
    const rival = variant ?? this.cells.get(entry.cell)?.[OPTIONS.cellSize - 1];
    if (rival) this.remove(rival);
    this.insert(variant && isTie ? { ...entry, broods: variant.broods, growths: variant.growths } : entry);
    const news = isTie ? 0 : Math.min(1, gain / OPTIONS.spacing) / this.tiesOf(entry) ** 2;
    while (this.jobs > OPTIONS.shelfJobs) this.remove(this.weakest());
    return news;
  }

  insert(entry: Case): void {
    const cell = this.cells.get(entry.cell) ?? [];
    const place = cell.findIndex(({ ratio }) => ratio < entry.ratio);
    cell.splice(place < 0 ? cell.length : place, 0, entry);
    this.cells.set(entry.cell, cell);
    this.cases.push(entry);
    this.levels.set(levelOf(entry), this.tiesOf(entry) + 1);
    this.jobs += entry.size.length;
    this.lead = Math.max(this.lead, entry.ratio);
  }

  /**
   * The most promising of a few cases, which is counted as used. With more `breadth`, from 0 to 1, the ratio counts for
   * less than few children and few jobs. That favours the short starts of chains of restarts, which score far below a plateau.
   */
  takeParent(random: Random, use: 'broods' | 'growths', breadth: number): Case | undefined {
    const { cases } = this;
    const jobCost = this.jobCost(breadth);
    const wear = (use === 'broods' ? OPTIONS.wear : OPTIONS.growthWear) + jobCost / 2;
    let parent: Case | undefined;
    for (let round = 0, most = Number.NEGATIVE_INFINITY; round < OPTIONS.tournament && cases.length > 0; round++) {
      const rival = cases[random.below(cases.length)];
      const worth = worthOf(rival, jobCost);
      const promise = worth > most ? worth - wear * Math.log((1 + rival[use]) * this.tiesOf(rival)) : worth;
      if (promise > most) [parent, most] = [rival, promise];
    }
    if (parent) parent[use]++;
    return parent;
  }

  /** On more machines the worst cases have many jobs that lose nothing, so this soon fades. */
  private jobCost(breadth: number): number {
    return (breadth * OPTIONS.jobCost) / Math.max(1, this.machines - 1) ** 3;
  }

  private tiesOf(entry: Case): number {
    return this.levels.get(levelOf(entry)) ?? 0;
  }

  private variantOf(cell: number, ratio: number): Case | undefined {
    return this.cells.get(cell)?.find((old) => Math.abs(old.ratio - ratio) < OPTIONS.spacing);
  }

  /** Of the last in each cell, the one that is worth least. A crowded cell gives way first, and the best case never. */
  private weakest(): Case {
    let [weakest, least] = [this.cases[0], Number.POSITIVE_INFINITY];
    for (const cell of this.cells.values()) {
      const last = cell[cell.length - 1];
      const worth = worthOf(last, this.jobCost(1 / 6)) - OPTIONS.growthWear * cell.length;
      if (worth < least && last.ratio < this.lead) [weakest, least] = [last, worth];
    }
    return weakest;
  }

  private remove(entry: Case): void {
    const cell = this.cells.get(entry.cell) as Case[];
    cell.splice(cell.indexOf(entry), 1);
    if (cell.length === 0) this.cells.delete(entry.cell);
    this.cases.splice(this.cases.indexOf(entry), 1);
    this.levels.set(levelOf(entry), this.tiesOf(entry) - 1);
    this.jobs -= entry.size.length;
  }
}

/** The offset keeps round ratios away from the edge of a level. */
function levelOf({ ratio }: Case): number {
  return Math.round(ratio * 1e5 + 0.3);
}

function worthOf({ ratio, jobs, losses, isEased }: Case, jobCost: number): number {
  return ratio - jobCost * (jobs - losses) - (isEased && losses === 0 ? OPTIONS.handicap : 0);
}
