import type { Random } from '../../core/random.js';
import type { GenomeData } from './genome.js';
import { OPTIONS } from './options.js';

/** Ratios this close are those of one vertex. */
export const SAME_CASE = 1e-5;
/** The cell of the cases that would be as bad on fewer machines. */
export const PADDED = -1;

/** A bad instance, without the jobs and machines that its ratio does not need. */
export interface Case extends GenomeData {
  /** Its cell among the cases on as many machines. */
  cell: number;
  /** How often it has been drawn as a parent, and how often it has been grown for leading its cell. */
  broods: number;
  growths: number;
}

/**
 * Tells families apart in a way that lasts as they grow: by the work that they lose on the average machine, and by
 * how many jobs they have beyond two for each machine.
 */
export function cellOf(machines: number, jobs: number, lostWork: number): number {
  const extra = jobs - 2 * machines - 1;
  const crowding = Math.sign(extra) * Math.round(2 * Math.log2(1 + Math.abs(extra)));
  return 64 * Math.round(lostWork / machines / OPTIONS.lossStep) + 32 + crowding;
}

interface Shelf {
  /** Best first in each cell. */
  cells: Map<number, Case[]>;
  /** The best ratio of a case that needs its machines. */
  lead: number;
}

/**
 * The best few cases in each cell, for each number of machines. A family that gains with every machine starts out
 * below the small traps, so it survives only if it competes neither with them nor with their padded copies.
 */
export class Archive {
  private readonly shelves: (Shelf | undefined)[] = [];

  constructor(cases: readonly Case[] = []) {
    for (const entry of cases) {
      const shelf = this.shelfOn(entry.machines);
      shelf.cells.set(entry.cell, [...(shelf.cells.get(entry.cell) ?? []), { ...entry }]);
      if (entry.cell !== PADDED) shelf.lead = Math.max(shelf.lead, entry.ratio);
    }
  }

  get cases(): Case[] {
    return this.shelves.flatMap((shelf) => [...(shelf?.cells.values() ?? [])].flat());
  }

  best(machines: number): Case | undefined {
    let best: Case | undefined;
    for (const [first] of this.shelves[machines]?.cells.values() ?? [])
      if (first.ratio > (best?.ratio ?? 0)) best = first;
    return best;
  }

  /** The best ratio on fewer machines. */
  bestBelow(machines: number): number {
    return Math.max(1, ...this.shelves.slice(0, machines).flatMap((shelf) => shelf?.lead ?? []));
  }

  /** The ratio that a newcomer needs. */
  floor(machines: number, cell: number): number {
    const last = this.shelves[machines]?.cells.get(cell)?.[OPTIONS.cellSize - 1];
    return Math.max(last?.ratio ?? 1, this.lead(machines) - OPTIONS.window);
  }

  /** By how much the ratio beats that of its best variant in the cell, or the cell's floor if it has none. */
  gainOf(machines: number, cell: number, ratio: number): number {
    return ratio - (this.variantOf(machines, cell, ratio)?.ratio ?? this.floor(machines, cell));
  }

  /** The best ratio of a case that needs so many machines. */
  lead(machines: number): number {
    return this.shelves[machines]?.lead ?? 1;
  }

  /** Returns whether the case now leads its cell. One that only ties takes its twin's place, but is no news. */
  offer(entry: Case): boolean {
    const { machines, cell, ratio } = entry;
    const gain = this.gainOf(machines, cell, ratio);
    const variant = this.variantOf(machines, cell, ratio);
    if (variant && Math.abs(gain) < SAME_CASE && gain > -SAME_CASE / 10)
      Object.assign(variant, entry, { broods: variant.broods, growths: variant.growths });
    if (gain < SAME_CASE) return false;
    const shelf = this.shelfOn(machines);
    const cases = [...(shelf.cells.get(cell) ?? []).filter((old) => old !== variant), entry].sort(
      (a, b) => b.ratio - a.ratio,
    );
    shelf.cells.set(cell, cases.slice(0, OPTIONS.cellSize));
    if (cell !== PADDED && ratio > shelf.lead) {
      shelf.lead = ratio;
      for (const [other, [first]] of shelf.cells) if (first.ratio < ratio - OPTIONS.window) shelf.cells.delete(other);
    }
    trim(shelf);
    return cases[0] === entry;
  }

  /** The best case that leads its cell and has not had its turns on more machines. */
  takeToGrow(machines: number): Case | undefined {
    const least = this.lead(machines) - OPTIONS.growthWindow;
    let parent: Case | undefined;
    for (const [cell, [first]] of this.shelves[machines]?.cells ?? [])
      if (cell !== PADDED && first.growths < OPTIONS.growths && first.ratio > (parent?.ratio ?? least)) parent = first;
    if (parent) parent.growths++;
    return parent;
  }

  /** Counts one more brood for it. */
  takeParent(machines: number, random: Random): Case | undefined {
    const cells = [...(this.shelves[machines]?.cells.values() ?? [])];
    let parent: Case | undefined;
    for (let round = 0; round < OPTIONS.tournament && cells.length > 0; round++) {
      const cases = cells[random.below(cells.length)];
      const rival = cases[random.below(cases.length)];
      if (!parent || promiseOf(rival) > promiseOf(parent)) parent = rival;
    }
    if (parent) parent.broods++;
    return parent;
  }

  private variantOf(machines: number, cell: number, ratio: number): Case | undefined {
    return this.shelves[machines]?.cells.get(cell)?.find((old) => Math.abs(old.ratio - ratio) < OPTIONS.spacing);
  }

  private shelfOn(machines: number): Shelf {
    this.shelves[machines] ??= { cells: new Map(), lead: 1 };
    return this.shelves[machines];
  }
}

/** Runners-up go first, the lowest of them, and then whole cells. */
function trim({ cells }: Shelf): void {
  const ranked = [...cells.values()].flatMap((cases) => cases.map((entry, rank) => ({ entry, isFirst: rank === 0 })));
  ranked.sort((a, b) => Number(b.isFirst) - Number(a.isFirst) || b.entry.ratio - a.entry.ratio);
  let jobs = 0;
  for (const { entry } of ranked) {
    jobs += entry.size.length;
    if (jobs <= OPTIONS.shelfJobs) continue;
    const rest = cells.get(entry.cell)?.filter((other) => other !== entry) ?? [];
    if (rest.length > 0) cells.set(entry.cell, rest);
    else cells.delete(entry.cell);
  }
}

function promiseOf({ ratio, broods, cell }: Case): number {
  return ratio - OPTIONS.wear * Math.log(1 + broods) - (cell === PADDED ? OPTIONS.padding : 0);
}
