import type { GenomeData, Migrant } from '../../engines/instance-search/genome.js';
import type { Run, Step } from '../engine/work.js';
import { isSearched } from './cells.js';
import type { Plan } from './plan.js';
import type { Records } from './records.js';
import type { EpochScheduler } from './scheduler.js';
import type { Cell } from './state.js';
import { MOST_MIGRANTS, SCORE } from './tasks.js';

/** A batch has no deadline, so it is kept to some hundredths of a second. */
const JOBS_PER_BATCH = 250;

/**
 * Scores a sweep's cells on known bad instances, which is far quicker than a search. Every cell is scored on the
 * catalogue and the database before any is searched, and one that the search never reaches is scored at the end on
 * what it found elsewhere.
 */
export class CellScoring {
  private readonly underWay = new Set<Cell>();

  constructor(
    private readonly run: Run<Plan>,
    private readonly scheduler: EpochScheduler,
    private readonly records: Records,
    private readonly storedNear: (cell: Cell, most: number) => Migrant[],
  ) {}

  get isBusy(): boolean {
    return this.underWay.size > 0;
  }

  beforeSearch(): Step | undefined {
    return this.run.plan.cold ? undefined : this.next((cell) => cell.scored === undefined);
  }

  afterSearch(): Step | undefined {
    const { records } = this.scheduler.tally;
    return this.next((cell) => !isSearched(cell) && (cell.scored ?? 0) < records);
  }

  private next(isDue: (cell: Cell) => boolean): Step<(GenomeData | null)[]> | undefined {
    const { run, scheduler, records, underWay } = this;
    const { kind, policy, cold, islands } = run.plan;
    const due = kind === 'sweep' ? scheduler.cells.filter((cell) => isDue(cell) && !underWay.has(cell)) : [];
    if (due.length === 0) return undefined;
    const [{ machines, isAny, maxJobs, params, scored }] = due;
    const size = Math.ceil(JOBS_PER_BATCH / maxJobs);
    if (underWay.size >= islands * size) return undefined;
    const cells = due.filter((cell) => cell.machines === machines).slice(0, size);
    const middle = cells[cells.length >> 1];
    const isFirst = !cold && scored === undefined;
    const known = isFirst ? this.storedNear(middle, MOST_MIGRANTS) : scheduler.recordsNear(middle, MOST_MIGRANTS);
    const stamp = isFirst ? 0 : scheduler.tally.records;
    for (const cell of cells) underWay.add(cell);
    const fold = (worst: (GenomeData | null)[]): boolean => {
      for (const [place, cell] of cells.entries()) {
        const genome = worst[place];
        if (genome) records.add([{ cell, finding: records.certified(cell, genome) }]);
        cell.scored = stamp;
        scheduler.changedCells.add(cell);
        underWay.delete(cell);
      }
      // The search reads its seeds from the database, so all must be saved by then.
      return !this.isBusy;
    };
    const input = {
      machines,
      isAny,
      maxJobs,
      choices: cells.map((cell) => cell.params),
      known,
      withCatalogue: isFirst,
    };
    return { task: { kind: SCORE, policy: { ...policy, params }, input }, fold };
  }
}
