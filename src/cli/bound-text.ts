import type { AdversaryEntry, GivenBoundResult } from '../api/bound.js';
import { boundText, movesText } from '../formats/text/bound-text.js';
import { columns } from '../formats/text/columns.js';
import { numberText } from '../formats/text/finding-text.js';
import type { BoundResult } from '../runs/bound/result.js';
import { effortText } from './effort-text.js';
import { dbFlag, print } from './output.js';

export function printBoundResult(
  flags: { json?: boolean; db?: string },
  result: BoundResult | GivenBoundResult,
): Promise<void> {
  const { best, whole } = result;
  const simpler =
    whole && whole.id !== best.id
      ? [`In small whole numbers, bound ${whole.id} forces ${numberText(whole.ratio)}:`, movesText(whole), '']
      : [];
  return print(flags, result, () =>
    [
      boundText(best),
      '',
      ...simpler,
      ...('run' in result ? [effortText(result)] : []),
      `For a paper: adversary export ${best.id} --format latex${dbFlag(flags.db)}`,
    ].join('\n'),
  );
}

export function adversariesText(entries: readonly AdversaryEntry[]): string {
  const rows = entries.map(({ name, ratio, validMachines }) => [name, numberText(ratio), validMachines]);
  return columns([['adversary', 'forces on every policy', 'valid for'], ...rows]);
}
