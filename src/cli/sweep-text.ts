import { describeParams } from '../core/policies/target.js';
import { numberText, strengthText } from '../formats/text/finding-text.js';
import { counted } from '../formats/text/notation.js';
import { scaleText } from '../formats/text/scale-text.js';
import { NO_WINNER, sweepTables, tieText, unsearchedText } from '../formats/text/sweep-table.js';
import { winnersOf } from '../runs/hunt/cells.js';
import type { SweepResult } from '../runs/hunt/sweep.js';
import { EVIDENCE, effortText } from './effort-text.js';
import { byMachinesTable, extentText } from './machines-text.js';
import type { View } from './output.js';
import { pageText } from './page.js';
import { resumeStep, showStep } from './steps.js';

export function sweepText(result: SweepResult, view: View): string {
  const { grid, cells, unscored, best, threshold, interrupted } = result;
  const refuted = cells.filter((cell) => cell.refuted).length;
  const counts = [...new Set([...cells, ...unscored].map(({ machines }) => (best?.anyMachines ? 0 : machines)))];
  const winners = best ? winnersOf(cells, counts) : [];
  const unsearched = unsearchedText(cells, unscored.length);
  return pageText(view, {
    answer: [
      best
        ? `Looks best (*): ${describeParams(best.params)}, with ${strengthText(best.best)} on ${counted(best.machines, 'machine')}.`
        : NO_WINNER,
      tieText(winners),
      extentText(result),
      scaleText(result),
      unsearched,
      !!threshold &&
        `Refuted (!) at ${numberText(threshold)}: ${refuted} of ${counted(cells.length + unscored.length, 'cell')}.`,
      EVIDENCE,
      view.verbose && effortText(result),
    ],
    body: [sweepTables(grid, cells, winners, view), byMachinesTable(result, view)],
    next:
      !interrupted &&
      (best && !unsearched
        ? showStep(best.best.id, view, 'for the worst case of the best cell')
        : resumeStep(result, view)),
  });
}
