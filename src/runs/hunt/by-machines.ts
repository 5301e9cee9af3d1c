// What a search on any number of machines has to say about each count.
import type { Finding } from '../../core/findings/finding.js';
import { countsUpTo } from '../../engines/instance-search/counts.js';
import type { GenomeData } from '../../engines/instance-search/genome.js';
import { checkpointPart } from '../../store/checkpoints.js';
import type { Database } from '../../store/database.js';
import { findingById } from '../../store/findings.js';
import { LEAST_RISE } from './convergence.js';
import type { Cell } from './state.js';

export interface Extent {
  /** The largest count that was searched. */
  reached: number;
  /** Whether the worst case needs more than half as many machines, so that more may well be worse. */
  rising: boolean;
}

export interface ByMachines {
  /** Present if the run was about any number of machines. */
  anyMachines?: Extent;
  /** With that, the worst found on each count that was searched. Ascending. */
  byMachines?: { machines: number; best: Finding }[];
}

/** The worst case on each count that was searched, and the record. */
export function casesByMachines({ leaders, reached = 2, record }: Cell): GenomeData[] {
  const counts = [...countsUpTo(reached), record?.machines];
  return leaders.filter(({ machines }) => counts.includes(machines));
}

/** The leaders that are worse than all on fewer machines. */
export function risingCases({ leaders }: Cell): GenomeData[] {
  return leaders.filter(({ ratio }, place) =>
    leaders.slice(0, place).every((fewer) => fewer.ratio < ratio - LEAST_RISE),
  );
}

export function extentOf(cell: Cell | undefined, { instance }: Finding): Extent {
  const reached = Math.max(cell?.reached ?? 0, instance.machines);
  return { reached, rising: 2 * instance.machines > reached };
}

export function byMachinesOf(db: Database, run: number, index: number, best: Finding): ByMachines {
  const cell = checkpointPart<Cell>(db, run, `cell/${index}`);
  const others = (cell?.byMachines ?? [])
    .map((id) => findingById(db, id))
    .filter(({ instance }) => instance.machines !== best.instance.machines);
  const byMachines = [best, ...others].map((finding) => ({ machines: finding.instance.machines, best: finding }));
  return { anyMachines: extentOf(cell, best), byMachines: byMachines.sort((a, b) => a.machines - b.machines) };
}
