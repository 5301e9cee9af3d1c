import { existsSync } from 'node:fs';
import { InputError } from '../core/errors.js';
import { checkedSeconds, LIMITS, wholeNumber } from '../core/limits.js';
import { ADVERSARIES, buildAdversary } from '../engines/catalog/adversaries.js';
import type { Adversary, AdversaryInput } from '../engines/game-rules/adversary.js';
import type { Bound } from '../engines/game-rules/bound.js';
import type { AdversaryFile } from '../formats/read/adversary-file.js';
import type { DatabaseOptions, NoticeOptions } from '../runs/engine/options.js';
import { boundRows, parseBoundRow } from '../store/bounds.js';
import { requireDatabase, withDatabase } from '../store/database.js';
import { tell } from './notes.js';

const CHECKER_SECONDS = 60;

/** An object, a name in the catalogue, the path of a file (`-` for standard input), or the id of a stored bound. */
export type AdversarySource = AdversaryInput | Bound | string;

export interface AdversaryOptions extends DatabaseOptions, NoticeOptions {
  /** Replaces the adversary's own number. */
  machines?: number;
  /** How long the exact checker may take. The default is 60. */
  seconds?: number;
}

export function checkerDeadline({ seconds }: AdversaryOptions): number {
  return Date.now() + 1000 * (checkedSeconds(seconds) ?? CHECKER_SECONDS);
}

export async function loadAdversary(
  source: AdversarySource,
  options: AdversaryOptions,
): Promise<{ adversary: Adversary; origin: string }> {
  const { machines } = options;
  if (machines !== undefined) wholeNumber('machines', machines, 1, LIMITS.searchMachines);
  const named = ADVERSARIES.find(({ name }) => name === source);
  if (named) return { adversary: buildAdversary(named, machines), origin: `catalog:${named.name}` };
  const { readAdversaryFile, readAdversaryObject } = await import('../formats/read/adversary-file.js');
  const told = ({ adversary, notes }: AdversaryFile, origin = 'given'): { adversary: Adversary; origin: string } => {
    tell(notes, options);
    return { adversary, origin };
  };
  if (typeof source !== 'string') return told(readAdversaryObject(source, machines));
  if (source === '-' || existsSync(source) || !/^[\w-]*$/.test(source))
    return told(await readAdversaryFile(source, machines));
  const rows = /^[0-9a-f]+$/.test(source)
    ? await withDatabase(requireDatabase(options.db), 'read', (db) => boundRows(db, source))
    : [];
  if (rows.length > 1) throw new InputError(`several bounds have an id that starts with "${source}"`);
  if (rows.length === 0) {
    const names = ADVERSARIES.map(({ name }) => name).join(', ');
    throw new InputError(`"${source}" is not a file, the id of a stored bound, or a name in the catalogue (${names})`);
  }
  const stored = parseBoundRow(rows[0]);
  return told(readAdversaryObject(stored, machines), stored.origin);
}
