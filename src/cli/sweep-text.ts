import { describeParams } from '../core/policies/target.js';
import { numberText, strengthText } from '../formats/text/finding-text.js';
import { counted } from '../formats/text/notation.js';
import { sweepTables } from '../formats/text/sweep-table.js';
import type { SweepResult } from '../runs/hunt/sweep.js';
import { EVIDENCE, effortText } from './effort-text.js';

export function sweepText(result: SweepResult): string {
  const { grid, cells, best, threshold } = result;
  const refuted = cells.filter((cell) => cell.refuted).length;
  return [
    sweepTables(grid, cells, best),
    '',
    `* looks best: ${describeParams(best.params)}, with ${strengthText(best.best)} on ${counted(best.machines, 'machine')} (finding ${best.best.id}).`,
    ...(threshold ? [`! refuted at ${numberText(threshold)}: ${refuted} of ${counted(cells.length, 'cell')}.`] : []),
    effortText(result),
    EVIDENCE,
  ].join('\n');
}
