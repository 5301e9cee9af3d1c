import type { AdversaryEntry, GivenBoundResult } from '../api/bound.js';
import { boundText, movesText } from '../formats/text/bound-text.js';
import { columns } from '../formats/text/columns.js';
import { numberText } from '../formats/text/finding-text.js';
import type { BoundResult } from '../runs/bound/result.js';
import { effortText } from './effort-text.js';
import { dbFlag } from './output.js';

export function boundSearchText(result: BoundResult, db: string | undefined): string {
  return givenBoundText(result, db, [effortText(result)]);
}

export function givenBoundText(
  { best, whole }: GivenBoundResult,
  db: string | undefined,
  effort: string[] = [],
): string {
  const simpler =
    whole && whole.id !== best.id
      ? [`In small whole numbers, bound ${whole.id} forces ${numberText(whole.ratio)}:`, movesText(whole), '']
      : [];
  const next = `For a paper: adversary export ${best.id} --format latex${dbFlag(db)}`;
  return [boundText(best), '', ...simpler, ...effort, next].join('\n');
}

export function adversariesText(entries: readonly AdversaryEntry[]): string {
  const rows = entries.map(({ name, ratio, validMachines }) => [name, numberText(ratio), validMachines]);
  return columns([['adversary', 'forces on every policy', 'valid for'], ...rows]);
}
