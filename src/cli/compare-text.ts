import type { CompareResult } from '../api/compare.js';
import { strengthOf } from '../core/findings/finding.js';
import { readBack } from '../core/numbers/parse.js';
import { describePolicy } from '../core/policies/target.js';
import { columns } from '../formats/text/columns.js';
import { counted, listed, truncated } from '../formats/text/notation.js';
import { provedJobs } from '../formats/text/proof-text.js';
import { scaleText } from '../formats/text/scale-text.js';
import { EVIDENCE } from './effort-text.js';
import type { View } from './output.js';
import { pageText } from './page.js';
import { showStep } from './steps.js';

export function compareText({ rows, unsearched }: CompareResult, view: View): string {
  const left = unsearched.length > 0 && `Not searched, and so not ranked: ${listed(unsearched.map(describePolicy))}.`;
  if (rows.length === 0) return pageText(view, { answer: ['There is no ranking: the search ended too early.', left] });
  const [{ best }] = rows;
  const leaders = rows.filter((row) => strengthOf(row.best).eq(strengthOf(best)));
  const ranking = rows.map(({ policy, best: worst, provedUpTo, convergence }, place) => [
    String(place + 1),
    describePolicy(policy),
    truncated(strengthOf(worst), 6),
    String(worst.instance.jobs.length),
    worst.id,
    provedJobs({ provedUpTo, machines: worst.instance.machines }),
    (convergence.settled ? 'yes' : 'no') + (convergence.plateau ? ', plateau' : ''),
  ]);
  const crossed = rows.map(({ ratios }, place) => [
    `policy ${place + 1}`,
    ...ratios.map(({ exact }) => truncated(readBack(exact), 3)),
  ]);
  const names = listed(leaders.map(({ policy }) => describePolicy(policy)));
  return pageText(view, {
    answer: [
      `Looks best on ${counted(best.instance.machines, 'machine')}${left ? ', of those searched' : ''}: ${names}.`,
      left,
      ...rows.map((row) => row.ownScale && `${describePolicy(row.policy)}: ${scaleText(row)}`),
      EVIDENCE,
    ],
    body: [
      columns([['', 'policy', 'worst found', 'jobs', 'finding', 'proved up to', 'settled'], ...ranking], view.width),
      view.verbose &&
        columns([['on the worst instance of', ...rows.map((_, place) => String(place + 1))], ...crossed], view.width),
    ],
    next: showStep(best.id, view, 'for the worst case of the first'),
  });
}
