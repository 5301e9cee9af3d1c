import type { RunInfo } from '../api/lookup.js';
import type { PolicyInfo } from '../api/policy.js';
import type { Verification } from '../api/verify.js';
import { contradictedBound, type Finding } from '../core/findings/finding.js';
import { readBack } from '../core/numbers/parse.js';
import { describeRange } from '../core/policies/parameters.js';
import { describeParams, describePolicy, describeProgram } from '../core/policies/target.js';
import { columns } from '../formats/text/columns.js';
import { strengthText } from '../formats/text/finding-text.js';
import { compact, duration, jobRuns, PLAIN, truncated } from '../formats/text/notation.js';
import { type Screen, wrap } from '../formats/text/wrap.js';

/** Such as `2..6, 8`, much as `-m` takes it. */
export function machineList(counts: readonly number[] | 'any'): string {
  if (counts === 'any') return counts;
  const runs = jobRuns({ ...PLAIN, job: String, jobRange: (first, last) => `${first}..${last}` }, counts);
  return runs.join(', ');
}

/** A table whose last `extra` columns need `--verbose`. */
function table(rows: readonly string[][], extra: number, { width, verbose }: Screen): string {
  return columns(verbose ? rows : rows.map((row) => row.slice(0, -extra)), width);
}

export function findingsTable(findings: readonly Finding[], screen: Screen): string {
  const rows = findings.map((finding) => {
    const { id, instance, restarts, policy, origin } = finding;
    const ratio = strengthText(finding) + (contradictedBound(finding) ? ' ABOVE THE PROVEN BOUND' : '');
    return [
      id,
      ratio,
      String(instance.machines),
      String(instance.jobs.length),
      describePolicy(policy),
      String(restarts),
      origin,
    ];
  });
  return table([['id', 'ratio or limit', 'm', 'jobs', 'policy', 'restarts', 'origin'], ...rows], 2, screen);
}

export function runsTable(runs: readonly RunInfo[], screen: Screen): string {
  const rows = runs.map(({ id, kind, status, policy, machines, best, candidates, seconds, seed, startedAt }) => [
    String(id),
    kind,
    status,
    describePolicy(policy),
    machineList(machines),
    best ? truncated(readBack(best.exact), 6) : '-',
    duration(seconds),
    compact(candidates),
    seed,
    startedAt.slice(0, 16).replace('T', ' '),
  ]);
  const headings = ['run', 'kind', 'status', 'policy', 'm', 'best', 'time', 'candidates', 'seed', 'started (UTC)'];
  return table([headings, ...rows], 3, screen);
}

export function policyText(policy: PolicyInfo, { width }: Screen): string {
  const params = Object.entries(policy.params).map(([name, parameter]) => [
    `${name} = ${parameter.default}`,
    describeRange(parameter),
    parameter.description ?? '',
  ]);
  const bounds = policy.bounds.map(({ params: values, machines, ratio, source }) => {
    const scope = [describeParams(values), machines ? `m = ${machines}` : 'any m'].filter(Boolean).join(', ');
    return wrap(`  proven at most ${ratio} for ${scope} (${source})`, width, '  ');
  });
  return [
    describeProgram(policy),
    policy.description && wrap(`  ${policy.description}`, width),
    columns(params, width, '  '),
    ...bounds,
  ]
    .filter(Boolean)
    .join('\n');
}

export function verificationsText(results: readonly Verification[], { width }: Screen): string {
  const lines = results.map(({ ok, skipped, id, source, reason }) =>
    skipped
      ? `${id} in ${source} skipped: ${reason}`
      : `${ok ? 'ok' : 'FAILED'} ${id} in ${source}${reason ? `: ${reason}` : ''}`,
  );
  return wrap(lines.join('\n'), width, '  ');
}
