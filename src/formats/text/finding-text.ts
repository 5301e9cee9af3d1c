import { contradictedBound, type ExactNumber, type Finding, strengthOf } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import { provenUpperBound } from '../../core/policies/bounds.js';
import { describePolicy } from '../../core/policies/target.js';
import { columns } from './columns.js';
import { ganttAxis, ganttText } from './gantt-text.js';
import { jobGroups, memberRemark } from './job-groups.js';
import { counted, leadingDigits, PLAIN, spellAffine, truncated, xiRange } from './notation.js';

const MOST_JOB_ROWS = 60;
const LONGEST_EXACT = 60;

export function numberText({ exact }: Pick<ExactNumber, 'exact'>): string {
  if (/^\d+$/.test(exact) && exact.length <= LONGEST_EXACT) return exact;
  const decimal = leadingDigits(readBack(exact), 10);
  if (exact.length > LONGEST_EXACT) return `≈ ${decimal} (exact in --json)`;
  return `${exact} ${readBack(exact).eq(readBack(decimal)) ? '=' : '≈'} ${decimal}`;
}

/** The limit or the ratio, short enough for a table. */
export function strengthText(finding: Finding): string {
  const strength = strengthOf(finding);
  const exact = String(strength);
  return truncated(strength, 6) + (exact.length <= 20 ? ` (${exact})` : '');
}

export function boundText(finding: Finding): string {
  const bound = provenUpperBound(finding.policy, finding.instance.machines);
  if (!bound) return 'none known';
  const text = `${numberText({ exact: String(bound.ratio) })} (${bound.source})`;
  return contradictedBound(finding) ? `${text}  !!! EXCEEDED: THIS IS A BUG OR A DISCOVERY !!!` : text;
}

export function optimumText({ opt, lowerBound, optProven }: Pick<Finding, 'opt' | 'lowerBound' | 'optProven'>): string {
  if (optProven) return `${numberText(opt)}, proven`;
  return `not proven within the budget: at least ${numberText(lowerBound)}, at most ${numberText(opt)}`;
}

/** The facts about a finding, as pairs of a name and a value. */
export function factsOf(finding: Finding): string[][] {
  const { family, limit, optProven, sharpening } = finding;
  const facts: string[][] = [];
  if (family && limit) {
    facts.push(['limit', `${family.limitProven ? '' : 'at least '}${numberText(limit)} as ξ → 0`]);
    facts.push([
      'family',
      `ALG = ${spellAffine(PLAIN, family.alg)} and OPT ≤ ${spellAffine(PLAIN, family.opt)} for ${xiRange(PLAIN, family.xiMax)}`,
    ]);
  }
  const note = family ? ` at ξ = ${family.xi}` : sharpening === 'linear' ? ', attained' : '';
  facts.push(['ratio', `${optProven ? '' : 'at least '}${numberText(finding.ratio)}${note}`]);
  facts.push(['proven upper bound', boundText(finding)], ['ALG', numberText(finding.alg)]);
  facts.push(['OPT', optimumText(finding)], ['restarts', String(finding.restarts)]);
  if (sharpening === 'rounded') {
    facts.push(['note', 'the run is not piecewise linear, or too long to trace, so its numbers were only rounded']);
  }
  return facts;
}

export function titleOf({ policy, instance }: Finding): string {
  return `${describePolicy(policy)} on ${counted(instance.machines, 'machine')}, ${counted(instance.jobs.length, 'job')}`;
}

export function jobsText(finding: Finding, mostRows: number = Number.POSITIVE_INFINITY): string {
  const groups = jobGroups(finding, PLAIN);
  const rows = groups.slice(0, mostRows).map(({ jobs, release, size }) => [jobs, release, size]);
  const remark = memberRemark(finding);
  if (remark) rows[rows.length - 1].push(`(${remark})`);
  if (groups.length > mostRows) rows.push(['...', 'the rest are in --json']);
  return columns([['jobs', 'release', 'size'], ...rows], '  ');
}

export function findingText(finding: Finding): string {
  const horizon = finding.alg.exact;
  return [
    `Finding ${finding.id}: ${titleOf(finding)}`,
    columns(factsOf(finding), '  '),
    '',
    jobsText(finding, MOST_JOB_ROWS),
    '',
    ganttText('ALG', finding.algSchedule, horizon),
    ganttText('OPT', finding.optSchedule, horizon),
    ganttAxis(horizon),
    ...(finding.restarts > 0 ? ['        xxx is killed work'] : []),
  ].join('\n');
}
