import { readBack } from '../core/numbers/parse.js';
import { findingText } from '../formats/text/finding-text.js';
import { counted, duration, truncated } from '../formats/text/notation.js';
import type { CheckResult } from '../runs/hunt/check.js';
import type { HuntResult } from '../runs/hunt/result.js';
import { effortText, goOn, provedText } from './effort-text.js';
import { dbFlag } from './output.js';

export function storedText({ worseStored }: HuntResult, threshold?: CheckResult['threshold']): string[] {
  if (!worseStored) return [];
  const { id, machines, jobs, ratio } = worseStored;
  const refutes = threshold && readBack(threshold.exact).le(readBack(ratio.exact)) ? ', WHICH REFUTES THE CLAIM' : '';
  return [
    `The database holds a worse case${refutes}: finding ${id} has ${truncated(readBack(ratio.exact), 6)} with ` +
      `${counted(jobs, 'job')} on ${counted(machines, 'machine')}. It was left out by --cold or the limit on jobs.`,
  ];
}

function agreementText({ islands, reachedBy }: HuntResult['convergence']): string {
  if (reachedBy === 0) return 'No island reached this ratio by itself.';
  if (islands === 1) return 'The islands reached this ratio together; none has yet worked alone to confirm it.';
  return `Reached by ${reachedBy} of ${islands} independent searches: the islands together, and ${islands - 1} working alone.`;
}

function plateauText({ plateau }: HuntResult['convergence']): string[] {
  if (!plateau) return [];
  const { nearest } = plateau;
  const near =
    nearest &&
    ` The best case off it has ${truncated(readBack(nearest.ratio.exact), 6)}, with ${counted(nearest.instance.jobs.length, 'job')}.`;
  return [`It is a plateau, which many different runs share.${near ?? ''}`];
}

export function convergenceText(result: HuntResult, db: string | undefined): string {
  const { convergence } = result;
  const verdict = convergence.settled ? 'looks settled.' : `has not settled, so go on: ${goOn(result, db)}`;
  const ending = `It last improved at ${duration(convergence.lastImproved)}, and ${verdict}`;
  return [agreementText(convergence), ...plateauText(convergence), ending].join('\n');
}

export function huntText(result: HuntResult, db: string | undefined): string {
  const { id, limit } = result.best;
  const next = limit
    ? `For a paper: adversary export ${id} --format latex`
    : `There was no time to sharpen it: adversary sharpen ${id}`;
  return [
    findingText(result.best),
    '',
    provedText(result),
    convergenceText(result, db),
    ...storedText(result),
    effortText(result),
    next + dbFlag(db),
  ].join('\n');
}
