import { RunError } from '../../core/errors.js';
import type { Bound } from '../../engines/game-rules/bound.js';
import { boundToSvg } from '../figures/svg.js';
import { claimOf, GAP_HEADINGS, gapRow, MOVE_HEADINGS, moveRows } from '../text/bound-text.js';
import { escapeMarkup as text } from '../text/escape.js';
import type { Contents } from './contents.js';
import { plainTable } from './table.js';

const REPORT_WIDTH = 328;
const FIGURE_MS = 3000;

function figureOf(bound: Bound): string {
  try {
    return `<figure>${boundToSvg(bound, REPORT_WIDTH, FIGURE_MS)}</figure>`;
  } catch (error) {
    if (error instanceof RunError) return `<p class="note">${text(error.message)}</p>`;
    throw error;
  }
}

export function boundsSection({ gaps, best }: Contents['bounds']): string {
  const stored = best.map(
    (bound) =>
      `<details><summary>Bound <code>${text(bound.id)}</code>: ${text(claimOf(bound))}</summary>
${plainTable(MOVE_HEADINGS, moveRows(bound))}${figureOf(bound)}</details>`,
  );
  return `<h2 id="bounds">Bounds against every policy</h2>
<p class="note">The best competitive ratio of a deterministic policy lies in the gap.</p>
${plainTable(GAP_HEADINGS, gaps.map(gapRow))}
${stored.join('\n')}`;
}
