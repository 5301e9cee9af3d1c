import type { AdversaryEntry, GivenBoundResult } from '../api/bound.js';
import { claimOf, movesText } from '../formats/text/bound-text.js';
import { columns } from '../formats/text/columns.js';
import { numberText } from '../formats/text/finding-text.js';
import { type Screen, wrap } from '../formats/text/wrap.js';
import type { BoundResult } from '../runs/bound/result.js';
import { effortText } from './effort-text.js';
import type { View } from './output.js';
import { pageText } from './page.js';
import { exportStep } from './steps.js';

export function boundText(result: BoundResult | GivenBoundResult, view: View): string {
  const { best, whole } = result;
  const simpler = whole && whole.id !== best.id ? whole : undefined;
  const search = 'run' in result ? result : undefined;
  return pageText(view, {
    answer: [`Bound ${best.id}: ${claimOf(best)}.`, view.verbose && search && effortText(search)],
    body: [
      movesText(best, view),
      simpler && wrap(`In small whole numbers, bound ${simpler.id} forces ${numberText(simpler.ratio)}.`, view.width),
      simpler && view.verbose && movesText(simpler, view),
    ],
    next: !search?.interrupted && exportStep(best.id, view),
  });
}

export function adversariesTable(entries: readonly AdversaryEntry[], { width }: Screen): string {
  const rows = entries.map(({ name, ratio, validMachines }) => [name, numberText(ratio), validMachines]);
  return columns([['adversary', 'forces on every policy', 'valid for'], ...rows], width);
}
