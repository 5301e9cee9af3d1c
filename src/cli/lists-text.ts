// The pages of the commands that list things. Their tables are in results-text.ts.

import type { AdversaryEntry } from '../api/bound.js';
import type { catalog } from '../api/constructions.js';
import type { RunInfo } from '../api/lookup.js';
import type { PolicyInfo } from '../api/policy.js';
import type { Finding } from '../core/findings/finding.js';
import type { Bound, Gap } from '../engines/game-rules/bound.js';
import type { Proof } from '../engines/prover/proof.js';
import { boundsTable, gapsText } from '../formats/text/bound-text.js';
import { columns } from '../formats/text/columns.js';
import { counted, listed } from '../formats/text/notation.js';
import { proofsTable } from '../formats/text/proof-text.js';
import { wrap } from '../formats/text/wrap.js';
import { adversariesTable } from './bound-text.js';
import { dbFlag, shellWord, type View } from './output.js';
import { pageText, type Step } from './page.js';
import { findingsTable, policyText, runsTable } from './results-text.js';
import { showStep } from './steps.js';

interface Stored {
  findings?: readonly Finding[];
  proofs?: readonly Proof[];
  bounds?: readonly Bound[];
}

function huntStep({ policy, db }: View): Step {
  return {
    purpose: 'to find a worst case',
    command: `hunt --policy ${shellWord(policy ?? 'lpt-restart')}${dbFlag(db)}`,
  };
}

function boundStep({ db }: View): Step {
  return { purpose: 'to search for a bound', command: `bound${dbFlag(db)}` };
}

export function listText(stored: Stored, view: View): string {
  const { findings = [], proofs = [], bounds = [] } = stored;
  const [first] = [...findings, ...proofs, ...bounds];
  if (!first)
    return pageText(view, {
      answer: [`No ${Object.keys(stored)[0]} match.`],
      next: stored.findings || stored.proofs ? huntStep(view) : boundStep(view),
    });
  const counts = Object.entries({ finding: findings, proof: proofs, bound: bounds }).flatMap(([noun, { length }]) =>
    length > 0 ? counted(length, noun) : [],
  );
  return pageText(view, {
    answer: [`${listed(counts)}.`],
    body: [
      findings.length > 0 && findingsTable(findings, view),
      proofs.length > 0 && proofsTable(proofs, view),
      bounds.length > 0 && boundsTable(bounds, view),
    ],
    next: showStep(first.id, view, 'for the first'),
  });
}

export function runsText(runs: readonly RunInfo[], view: View): string {
  if (runs.length === 0) return pageText(view, { answer: ['No runs yet.'], next: huntStep(view) });
  const live = runs.find(({ status }) => status === 'running');
  const stopped = runs.find(({ status }) => status === 'interrupted' || status === 'dead');
  return pageText(view, {
    answer: [`${counted(runs.length, 'run')}, newest first.`],
    body: [runsTable(runs, view)],
    next: stopped
      ? { purpose: 'to go on', command: `resume ${stopped.id}${dbFlag(view.db)}` }
      : { purpose: 'for how it stands', command: `runs ${(live ?? runs[0]).id}${dbFlag(view.db)}` },
  });
}

export function gapsPage(gaps: readonly Gap[], view: View): string {
  return pageText(view, { answer: [], body: [gapsText(gaps, view)], next: boundStep(view) });
}

/** `gaps` may be the reason why there are none. */
export function policiesText(policies: readonly PolicyInfo[], gaps: readonly Gap[] | string, view: View): string {
  const isAll = view.policy === undefined;
  const bounds = typeof gaps === 'string' ? wrap(`No bounds: ${gaps}`, view.width) : gapsText(gaps, view);
  return pageText(view, {
    answer: [isAll && `${policies.length} policies are built in.`],
    body: [...policies.map((policy) => policyText(policy, view)), (isAll || view.verbose) && bounds],
    next: huntStep(view),
  });
}

export function catalogText(
  entries: ReturnType<typeof catalog>,
  adversaries: readonly AdversaryEntry[],
  view: View,
): string {
  const rows = entries.map(({ name, policy, validMachines, validParams }) => [
    name,
    policy,
    [validMachines, validParams ?? []].flat().join(', '),
  ]);
  const instances = rows.length > 0 ? `${counted(rows.length, 'instance')} against one policy, and ` : '';
  const [{ name }] = [...entries, ...adversaries];
  return pageText(view, {
    answer: [`${instances}${adversaries.length} adversaries against every policy.`],
    body: [
      rows.length > 0 && columns([['name', 'against', 'valid for'], ...rows], view.width),
      adversariesTable(adversaries, view),
    ],
    next: { purpose: 'to build one', command: `catalog ${name}${dbFlag(view.db)}` },
  });
}
