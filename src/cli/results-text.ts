import type { RunInfo } from '../api/lookup.js';
import type { PolicyInfo } from '../api/policy.js';
import type { Verification } from '../api/verify.js';
import { contradictedBound, type Finding } from '../core/findings/finding.js';
import { readBack } from '../core/numbers/parse.js';
import { describeRange } from '../core/policies/parameters.js';
import { describeParams, describePolicy, describeProgram } from '../core/policies/target.js';
import { columns } from '../formats/text/columns.js';
import { findingText, strengthText } from '../formats/text/finding-text.js';
import { compact, duration, truncated } from '../formats/text/notation.js';
import { note, print } from './output.js';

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
    String(id),
    kind,
    status,
    describePolicy(policy),
    machines.join(),
    best ? truncated(readBack(best.exact), 6) : '-',
    compact(candidates),
    duration(seconds),
    seed,
    startedAt.slice(0, 16).replace('T', ' '),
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
