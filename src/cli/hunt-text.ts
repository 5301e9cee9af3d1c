import type { CheckResult, HuntResult } from '../api/outcomes.js';
import { findingText } from '../formats/write/finding-text.js';
import { counted, duration, truncated } from '../formats/write/notation.js';
import { readBack } from '../numbers/parse.js';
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

export function convergenceText(result: HuntResult, db: string | undefined): string {
  const { islands, reachedBy, lastImproved, settled } = result.convergence;
  const facts = `Reached by ${reachedBy} of ${counted(islands, 'independent island')}; last improved at ${duration(lastImproved)}.`;
  return settled ? facts : `${facts} It has not settled, so go on: ${goOn(result, db)}`;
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
