import { RunError } from '../../core/errors.js';
import type { Bound, Gap } from '../../engines/game-rules/bound.js';
import { boundToSvg } from '../figures/svg.js';
import { claimOf, GAP_HEADINGS, gapRow, MOVE_HEADINGS, moveRows } from '../text/bound-text.js';
import { escapeMarkup as text } from '../text/escape.js';
import { cells, table } from './table.js';

const REPORT_WIDTH = 328;
const FIGURE_MS = 3000;

export interface BoundsReport {
  gaps: readonly Gap[];
  /** The best stored bound for each number of machines. */
  best: readonly Bound[];
}

const rowOf = (values: readonly string[]): string => `<tr>${cells(values)}</tr>`;

function figureOf(bound: Bound): string {
  try {
    return `<figure>${boundToSvg(bound, REPORT_WIDTH, FIGURE_MS)}</figure>`;
  } catch (error) {
    if (error instanceof RunError) return `<p class="note">${text(error.message)}</p>`;
    throw error;
  }
}

export function boundsSection({ gaps, best }: BoundsReport): string {
  const stored = best.map(
    (bound) =>
      `<details><summary>Bound <code>${text(bound.id)}</code>: ${text(claimOf(bound))}</summary>
${table(MOVE_HEADINGS, moveRows(bound).map(rowOf))}${figureOf(bound)}</details>`,
  );
  return `<h2 id="bounds">Bounds against every policy</h2>
<p class="note">The best competitive ratio of a deterministic policy lies in the gap.</p>
${table(GAP_HEADINGS, gaps.map(gapRow).map(rowOf))}
${stored.join('\n')}`;
}
