import { readBack } from '../core/numbers/parse.js';
import { describePolicy } from '../core/policies/target.js';
import { gapsText } from '../formats/text/bound-text.js';
import { columns } from '../formats/text/columns.js';
import { findingText, numberText, strengthText } from '../formats/text/finding-text.js';
import { compact, counted, truncated } from '../formats/text/notation.js';
import type { CheckResult } from '../runs/hunt/check.js';
import { EVIDENCE, effortText, provedText } from './effort-text.js';
import { convergenceText, storedText } from './hunt-text.js';

export function checkText(result: CheckResult, db: string | undefined): string {
  const { verdict, best, threshold, margin, searched, theorems } = result;
  const claim = `${describePolicy(best.policy)} stays below ${numberText(threshold)}`;
  const settled = theorems.map(({ machines, staysBelow, bound, source }) => {
    const statement = `the competitive ratio is at ${staysBelow ? 'most' : 'least'} ${numberText(bound)} (${source})`;
    return `A theorem settles it on ${counted(machines, 'machine')}: ${statement}, so it ${staysBelow ? 'stays' : 'does not stay'} below.`;
  });
  const limits = result.gaps.length ? [gapsText(result.gaps)] : [];
  if (verdict === 'refuted')
    return [
      `REFUTED: that ${claim}. The counterexample:`,
      '',
      findingText(best),
      '',
      ...settled,
      ...limits,
      effortText(result),
    ].join('\n');
  const space = searched.map((cell) => [
    String(cell.machines),
    String(cell.maxJobs),
    compact(cell.candidates),
    truncated(readBack(cell.ratio.exact), 6),
    counted(cell.provedUpTo, 'job'),
  ]);
  return [
    `NOT REFUTED: that ${claim}.`,
    `The worst found is ${strengthText(best)}, a margin of ${Number(margin.value.toPrecision(4))}.`,
    columns([['machines', 'most jobs', 'candidates', 'worst found', 'proved up to'], ...space], '  '),
    ...storedText(result, threshold),
    effortText(result),
    provedText(result, 'none reaches the threshold'),
    `Beyond that: ${EVIDENCE}`,
    convergenceText(result, db),
    ...settled,
    ...limits,
    '',
    findingText(best),
  ].join('\n');
}
