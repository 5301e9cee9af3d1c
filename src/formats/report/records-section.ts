import { contradictedBound } from '../../core/findings/finding.js';
import { provenUpperBound } from '../../core/policies/bounds.js';
import { describePolicy } from '../../core/policies/target.js';
import { worstOf } from '../../engines/prover/proof.js';
import { strengthText } from '../text/finding-text.js';
import { counted } from '../text/notation.js';
import { proofRange } from '../text/proof-text.js';
import type { Contents, Listed, Ranked } from './contents.js';
import { paragraphs, type Row, table } from './table.js';

const ROWS_IN_SIGHT = 3;

function rowOf({ finding, machines }: Listed, ...more: string[]): Row {
  const bound = provenUpperBound(finding.policy, machines);
  const isAlarming = contradictedBound(finding) !== undefined;
  const proven = bound ? `${Number(bound.ratio.toNumber().toFixed(6))}${isAlarming ? ' EXCEEDED' : ''}` : '–';
  const cells = [describePolicy(finding.policy), String(machines), strengthText(finding), ...more, proven];
  return { cells, finding: finding.id, isAlarming };
}

function rankedTable(records: readonly Ranked[]): string {
  const rows = records
    .toSorted((a, b) => a.machines - b.machines || a.row - b.row)
    .map((one) => rowOf(one, `${one.place}${one.isTied ? ' (tie)' : ''}`, counted(one.searchedJobs, 'job')));
  return table(['Policy', 'm', 'Worst found', 'Place', 'Searched up to', 'Proven bound'], rows);
}

function folded(summary: string, content: string): string {
  return content && `<details><summary>${summary}</summary>${content}</details>`;
}

export function recordsSection({ ranked, unsearched, totals }: Contents): string {
  const isInSight = ({ row, finding }: Ranked): boolean => row <= ROWS_IN_SIGHT || !!contradictedBound(finding);
  const lower = ranked.filter((record) => !isInSight(record));
  const unlisted = totals.records - ranked.length - unsearched.length;
  const others = unsearched.toSorted((a, b) => a.machines - b.machines).map((record) => rowOf(record));
  const ranking =
    'On each number of machines, the lowest ratio comes first, but choices that were searched for fewer jobs than usual come last. A longer search may raise any ratio.';
  return `<h2 id="records">Records</h2>
${paragraphs([totals.records === 0 && 'There are no findings yet.', ranked.length > 0 && ranking], 'note')}
${rankedTable(ranked.filter(isInSight))}
${folded(`${counted(lower.length, 'record')} in lower places`, rankedTable(lower))}
${others.length ? '<h3>Not searched, so not ranked</h3><p class="note">These come from single instances, such as constructions. The worst case may be far higher.</p>' : ''}
${table(['Policy', 'm', 'Worst known', 'Proven bound'], others)}
${paragraphs([unlisted > 0 && `"adversary list --worst" also lists the other ${unlisted}.`], 'note')}`;
}

export function proofsSection({ proofs, totals }: Contents): string {
  if (proofs.length === 0) return '';
  const rows = proofs.map(({ proof, finding }) => ({
    finding: finding.id,
    cells: [
      describePolicy(proof.policy),
      String(proof.machines),
      strengthText(finding),
      `${proofRange(proof)}${finding.id === worstOf(proof).id ? '' : ', where the worst case is lower'}`,
      proof.id,
    ],
  }));
  const rest = totals.proofs > proofs.length ? ' "adversary list --proofs" lists all.' : '';
  return `<h2 id="proofs">Proofs</h2>
${paragraphs([`Each gives the exact worst case up to its number of jobs, and says nothing about more.${rest}`], 'note')}
${table(['Policy', 'm', 'Worst found', 'Proved', 'Proof'], rows)}`;
}
