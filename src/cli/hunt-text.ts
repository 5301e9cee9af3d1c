import { readBack } from '../core/numbers/parse.js';
import { cautionsOf, ratioText, upperBoundText } from '../formats/text/finding-text.js';
import { counted, duration, truncated } from '../formats/text/notation.js';
import { scaleText } from '../formats/text/scale-text.js';
import type { CheckResult } from '../runs/hunt/check.js';
import type { Convergence } from '../runs/hunt/convergence.js';
import type { HuntResult } from '../runs/hunt/result.js';
import { effortText, provedText } from './effort-text.js';
import { foundText } from './found-text.js';
import { byMachinesTable, extentText } from './machines-text.js';
import type { View } from './output.js';
import type { Step } from './page.js';
import { exportStep, resumeStep, sharpenStep, showStep, storedWords } from './steps.js';

export function storedText({ worseStored }: HuntResult, threshold?: CheckResult['threshold']): string | undefined {
  if (!worseStored) return undefined;
  const { id, machines, jobs, ratio } = worseStored;
  const refutes = threshold && readBack(threshold.exact).le(readBack(ratio.exact)) ? ', WHICH REFUTES THE CLAIM' : '';
  return (
    `The database holds a worse case${refutes}: finding ${id} has ${truncated(readBack(ratio.exact), 6)} with ` +
    `${counted(jobs, 'job')} on ${counted(machines, 'machine')}. It was left out by --cold or the limit on jobs.`
  );
}

export function agreementText({ islands, reachedBy, lastImproved }: Convergence): string {
  const rise = `It last improved at ${duration(lastImproved)}.`;
  if (reachedBy === 0) return `${rise} No island reached this ratio by itself.`;
  if (islands === 1) return `${rise} The islands reached this ratio together; none has yet worked alone to confirm it.`;
  return `${rise} Reached by ${reachedBy} of ${islands} independent searches: the islands together, and ${islands - 1} working alone.`;
}

export function plateauText({ plateau, settled }: Convergence): string | undefined {
  if (!plateau) return undefined;
  const { nearest } = plateau;
  const near =
    nearest &&
    ` The best case below it has ${truncated(readBack(nearest.ratio.exact), 6)}, with ${counted(nearest.instance.jobs.length, 'job')}.`;
  const advice = settled ? '' : ' Such a plateau can hide a worse one, so hunt for longer before you rely on it.';
  return `Many different instances give exactly this ratio.${advice}${near ?? ''}`;
}

export function settledText({ convergence: { covers }, anyMachines }: HuntResult): string {
  if (!covers) return 'has not settled';
  return `looks settled for up to ${counted(covers.maxJobs, 'job')} on ${anyMachines ? 'up to ' : ''}${counted(covers.machines, 'machine')}`;
}

function stepOf(result: HuntResult, view: View): Step {
  const { best, worseStored, convergence } = result;
  if (worseStored) return showStep(worseStored.id, view, 'for the worse case');
  if (!best.limit) return sharpenStep(storedWords(best, view));
  return convergence.settled || result.ownScale ? exportStep(best.id, view) : resumeStep(result, view);
}

export function huntText(result: HuntResult, view: View): string {
  const { best, convergence, interrupted } = result;
  const where = result.anyMachines ? `, on ${counted(best.instance.machines, 'machine')}` : '';
  return foundText(view, best, {
    answer: [
      `Worst found: ${ratioText(best)}${where}. The search ${settledText(result)}.`,
      extentText(result),
      scaleText(result),
      plateauText(convergence),
      storedText(result),
      ...cautionsOf(best),
      upperBoundText(best),
      provedText(result.provedUpTo, best.instance.machines),
      ...(view.verbose ? [agreementText(convergence), effortText(result)] : []),
    ],
    body: [byMachinesTable(result, view)],
    next: !interrupted && stepOf(result, view),
  });
}
