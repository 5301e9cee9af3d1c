import type { BoundResult } from '../api/bound-outcome.js';
import type { RunInfo } from '../api/lookup.js';
import type { CheckResult, HuntResult, SweepResult } from '../api/outcomes.js';
import type { PolicyInfo } from '../api/policy.js';
import type { ProveResult } from '../api/proof-outcome.js';
import type { Verification } from '../api/verify.js';
import { contradictedBound, type Finding } from '../findings/finding.js';
import { gapsText } from '../formats/write/bound-text.js';
import { columns } from '../formats/write/columns.js';
import { findingText, numberText, strengthText } from '../formats/write/finding-text.js';
import { compact, counted, duration, truncated } from '../formats/write/notation.js';
import { among } from '../formats/write/proof-text.js';
import { sweepTables } from '../formats/write/sweep-table.js';
import { readBack } from '../numbers/parse.js';
import { describeRange } from '../policies/parameters.js';
import { describeParams, describePolicy, describeProgram } from '../policies/target.js';
import { printBoundResult } from './bound-text.js';
import { effortText } from './effort-text.js';
import { dbFlag, EXIT, note, print } from './output.js';
import { proveText } from './prove-text.js';

type Result = HuntResult | CheckResult | SweepResult;

const EVIDENCE = 'This is evidence, not proof: a longer search, or one with more jobs, may find worse.';

function alarm(finding: Finding): void {
  const bound = contradictedBound(finding);
  if (bound)
    note(
      `!!! Finding ${finding.id} EXCEEDS THE PROVEN BOUND ${bound.ratio} (${bound.source}): a bug or a discovery !!!`,
    );
}

export function printFinding(flags: { json?: boolean }, finding: Finding, preface = ''): Promise<void> {
  alarm(finding);
  return print(flags, finding, () => preface + findingText(finding));
}

export function findingsTable(findings: readonly Finding[]): string {
  const rows = findings.map((finding) => {
    const { id, instance, restarts, policy, origin } = finding;
    const ratio = strengthText(finding) + (contradictedBound(finding) ? ' ABOVE THE PROVEN BOUND' : '');
    return [
      id,
      ratio,
      String(instance.machines),
      String(instance.jobs.length),
      String(restarts),
      describePolicy(policy),
      origin,
    ];
  });
  return columns([['id', 'ratio or limit', 'm', 'jobs', 'restarts', 'policy', 'origin'], ...rows]);
}

export function runsTable(runs: readonly RunInfo[]): string {
  const rows = runs.map(({ id, kind, status, policy, machines, best, candidates, seconds, seed, startedAt }) => [
    ...[
      String(id),
      kind,
      status,
      describePolicy(policy),
      machines.join(),
      best ? truncated(readBack(best.exact), 6) : '-',
    ],
    ...[compact(candidates), duration(seconds), seed, startedAt.slice(0, 16).replace('T', ' ')],
  ]);
  return columns([
    ['run', 'kind', 'status', 'policy', 'm', 'best', 'candidates', 'time', 'seed', 'started (UTC)'],
    ...rows,
  ]);
}

export function policyText(policy: PolicyInfo): string {
  const params = Object.entries(policy.params).map(([name, parameter]) => [
    `${name} = ${parameter.default}`,
    describeRange(parameter),
    parameter.description ?? '',
  ]);
  const bounds = policy.bounds.map(({ params: values, machines, ratio, source }) => {
    const scope = [describeParams(values), machines ? `m = ${machines}` : 'any m'].filter(Boolean).join(', ');
    return `  proven at most ${ratio} for ${scope} (${source})`;
  });
  return [describeProgram(policy), policy.description && `  ${policy.description}`, columns(params, '  '), ...bounds]
    .filter(Boolean)
    .join('\n');
}

export function verificationText({ ok, skipped, id, source, reason }: Verification): string {
  if (skipped) return `       ${id} in ${source} skipped: ${reason}`;
  return `${ok ? 'ok    ' : 'FAILED'} ${id} in ${source}${reason ? `: ${reason}` : ''}`;
}

function storedText({ worseStored }: HuntResult, threshold?: CheckResult['threshold']): string[] {
  if (!worseStored) return [];
  const { id, machines, jobs, ratio } = worseStored;
  const refutes = threshold && readBack(threshold.exact).le(readBack(ratio.exact)) ? ', WHICH REFUTES THE CLAIM' : '';
  return [
    `The database holds a worse case${refutes}: finding ${id} has ${truncated(readBack(ratio.exact), 6)} with ` +
      `${counted(jobs, 'job')} on ${counted(machines, 'machine')}. It was left out by --cold or the limit on jobs.`,
  ];
}

function provedText({ provedUpTo }: HuntResult, statement = 'none is worse'): string {
  const more = `For more, run "adversary prove --max-jobs ${Math.max(5, provedUpTo + 1)}" with the same policy.`;
  return provedUpTo > 0 ? `Proved: ${among(provedUpTo)}, ${statement}. ${more}` : `Nothing is proved about it. ${more}`;
}

function convergenceText({ convergence, run, seconds }: HuntResult, db: string | undefined): string {
  const { islands, reachedBy, lastImproved, settled } = convergence;
  const facts = `Reached by ${reachedBy} of ${counted(islands, 'independent island')}; last improved at ${duration(lastImproved)}.`;
  const more = `adversary resume ${run} --time ${Math.max(30, Math.ceil(3 * seconds))}s${dbFlag(db)}`;
  return settled ? facts : `${facts} It has not settled, so go on: ${more}`;
}

function huntText(result: HuntResult, db: string | undefined): string {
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

function checkText(result: CheckResult, db: string | undefined): string {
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

function sweepText(result: SweepResult): string {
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

export function printResult(
  flags: { json?: boolean; db?: string },
  result: Result | ProveResult | BoundResult,
): Promise<void> {
  if ('whole' in result) return printBoundResult(flags, result);
  if ('verdict' in result && result.verdict === 'undecided') process.exitCode ||= EXIT.undecided;
  if ('verdict' in result && result.verdict === 'refuted') process.exitCode ||= EXIT.no;
  if ('complete' in result) return print(flags, result, () => proveText(result, flags.db));
  return print(flags, result, () =>
    'cells' in result
      ? sweepText(result)
      : 'verdict' in result
        ? checkText(result, flags.db)
        : huntText(result, flags.db),
  );
}
