import { type ExactNumber, exactNumber } from '../core/findings/finding.js';
import { LIMITS, wholeNumber } from '../core/limits.js';
import { readBack } from '../core/numbers/parse.js';
import { ADVERSARIES, machineRangeOf } from '../engines/catalog/adversaries.js';
import { type Bound, certifyAdversary, type Gap, isBound } from '../engines/game-rules/bound.js';
import type { BoundSearchOptions } from '../runs/bound/kind.js';
import type { BoundResult } from '../runs/bound/result.js';
import type { DatabaseOptions } from '../runs/engine/options.js';
import { listBounds, saveBound } from '../store/bounds.js';
import { type Database, withDatabase } from '../store/database.js';
import { allGaps } from '../store/gaps.js';
import { writing } from '../store/waiting.js';
import { type AdversaryOptions, type AdversarySource, checkerDeadline, loadAdversary } from './adversary-source.js';
import type { ListOptions } from './lookup.js';
import { start } from './runs.js';

export interface GivenBoundOptions extends AdversaryOptions {
  /** Drop needless jobs, and find the best numbers nearby. */
  sharpen?: boolean;
}

export interface GivenBoundResult {
  best: Bound;
  /** With `sharpen`, the same in small whole numbers. */
  whole: Bound | null;
}

export interface AdversaryEntry {
  name: string;
  summary: string;
  validMachines: string;
  ratio: ExactNumber;
}

/** Lists the catalogue's adversaries. */
export function adversaries(): AdversaryEntry[] {
  return ADVERSARIES.map((named) => {
    const { name, summary, ratio } = named;
    return { name, summary, validMachines: machineRangeOf(named), ratio: exactNumber(readBack(ratio)) };
  });
}

/** Stored bounds, by machines and then the strongest first. */
export async function bounds({
  machines,
  limit,
  db,
}: Pick<ListOptions, 'machines' | 'limit' | 'db'> = {}): Promise<Bound[]> {
  if (machines !== undefined) wholeNumber('machines', machines, 1, LIMITS.machines);
  if (limit !== undefined) wholeNumber('the limit', limit, 1, Number.MAX_SAFE_INTEGER);
  return withDatabase(db, 'read', (database) => listBounds(database, machines).slice(0, limit));
}

async function boundOf(source: AdversarySource, options: GivenBoundOptions): Promise<GivenBoundResult> {
  const { adversary, origin } = await loadAdversary(source, options);
  const deadline = checkerDeadline(options);
  const given = certifyAdversary(adversary, origin, deadline);
  const sharp = options.sharpen
    ? (await import('../engines/game-search/sharpen.js')).sharpenBound(given, deadline)
    : undefined;
  if (options.sharpen && !sharp) options.onNotice?.('it is too large to sharpen in the time, so it stays as it is');
  const save = (db: Database): void => {
    for (const found of sharp ? [sharp.best, sharp.whole] : [given]) saveBound(db, found);
  };
  await withDatabase(options.db, 'write', (db) => writing(db, options, () => save(db)), options);
  return sharp ?? { best: given, whole: null };
}

/** Searches for an adversary against every policy, and stores the best. */
export function bound(options?: BoundSearchOptions): Promise<BoundResult>;
/** Finds exactly what an adversary forces, and stores it. */
export function bound(adversary: AdversarySource, options?: GivenBoundOptions): Promise<GivenBoundResult>;
export async function bound(
  first: BoundSearchOptions | AdversarySource = {},
  options?: GivenBoundOptions,
): Promise<BoundResult | GivenBoundResult> {
  // The caller's arguments have no tag, so they choose the overload by their shape.
  const isGiven = options !== undefined || typeof first === 'string' || 'moves' in first || isBound(first);
  return isGiven ? boundOf(first as AdversarySource, options ?? {}) : start('bound', first);
}

/** The best bound against every policy and the best proven policy, from the catalogue and the database. */
export async function gaps({ db }: DatabaseOptions = {}): Promise<Gap[]> {
  return withDatabase(db, 'read', allGaps);
}
