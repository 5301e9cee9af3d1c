import type { CompareResult } from '../api/compare.js';
import { strengthOf } from '../core/findings/finding.js';
import { readBack } from '../core/numbers/parse.js';
import { describePolicy } from '../core/policies/target.js';
import { columns } from '../formats/text/columns.js';
import { counted, truncated } from '../formats/text/notation.js';
import { EVIDENCE } from './effort-text.js';

export function compareText({ rows }: CompareResult): string {
  const head = ['', 'policy', 'worst found', 'jobs', 'finding', 'proved up to', 'settled'];
  const lines = rows.map(({ policy, best, provedUpTo, convergence, ratios }, place) => [
    String(place + 1),
    describePolicy(policy),
    truncated(strengthOf(best), 6),
    String(best.instance.jobs.length),
    best.id,
    counted(provedUpTo, 'job'),
    convergence.settled ? 'yes' : 'no',
    ...ratios.map(({ exact }) => truncated(readBack(exact), 3)),
  ]);
  return [
    columns([[...head, ...rows.map((_, place) => `on ${place + 1}`)], ...lines]),
    '',
    '"on 1" is the ratio on the worst instance of row 1.',
    EVIDENCE,
  ].join('\n');
}
