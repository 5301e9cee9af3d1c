import {
  contradictedBound,
  type ExactNumber,
  type Family,
  type Finding,
  strengthOf,
} from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import { provenUpperBound } from '../../core/policies/bounds.js';
import { describeParams, describePolicy, describeProgram } from '../../core/policies/target.js';
import { columns } from './columns.js';
import { ganttText } from './gantt-text.js';
import { jobGroups, memberRemark } from './job-groups.js';
import { counted, leadingDigits, PLAIN, spellAffine, truncated, xiRange } from './notation.js';
import { type Screen, wrap } from './wrap.js';

export const MOST_JOB_ROWS = 60;
const LONGEST_EXACT = 60;
const LONGEST_SHORT = 20;
const ROUNDED = 'the run is not piecewise linear, or too long to trace, so its numbers were only rounded';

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
  return truncated(strength, 6) + (exact.length <= LONGEST_SHORT ? ` (${exact})` : '');
}

function boundText(finding: Finding): string {
  const bound = provenUpperBound(finding.policy, finding.instance.machines);
  if (!bound) return 'none known';
  const text = `${numberText({ exact: String(bound.ratio) })} (${bound.source})`;
  return contradictedBound(finding) ? `${text}  !!! EXCEEDED: THIS IS A BUG OR A DISCOVERY !!!` : text;
}

export function optimumText({ opt, lowerBound, optProven }: Pick<Finding, 'opt' | 'lowerBound' | 'optProven'>): string {
  if (optProven) return `${numberText(opt)}, proven`;
  return `not proven within the budget: at least ${numberText(lowerBound)}, at most ${numberText(opt)}`;
}

function familyText({ alg, opt, xiMax }: Family): string {
  return `ALG = ${spellAffine(PLAIN, alg)} and OPT ≤ ${spellAffine(PLAIN, opt)} for ${xiRange(PLAIN, xiMax)}`;
}

/** The facts about a finding, as pairs of a name and a value. */
export function factsOf(finding: Finding): string[][] {
  const { family, limit, optProven, sharpening } = finding;
  const facts: string[][] = [];
  if (family && limit) {
    facts.push(['limit', `${family.limitProven ? '' : 'at least '}${numberText(limit)} as ξ → 0`]);
    facts.push(['family', familyText(family)]);
  }
  const note = family ? ` at ξ = ${family.xi}` : sharpening === 'linear' ? ', attained' : '';
  facts.push(['ratio', `${optProven ? '' : 'at least '}${numberText(finding.ratio)}${note}`]);
  facts.push(['proven upper bound', boundText(finding)], ['ALG', numberText(finding.alg)]);
  facts.push(['OPT', optimumText(finding)], ['restarts', String(finding.restarts)]);
  if (sharpening === 'rounded') facts.push(['note', ROUNDED]);
  return facts;
}

function sizeText({ instance }: Finding): string {
  return `on ${counted(instance.machines, 'machine')}, ${counted(instance.jobs.length, 'job')}`;
}

export function titleOf(finding: Finding): string {
  return `${describePolicy(finding.policy)} ${sizeText(finding)}`;
}

/** What a finding shows, as a clause. */
export function ratioText({ family, limit, ratio, optProven }: Finding): string {
  if (family && limit) return `ALG/OPT tends to ${family.limitProven ? '' : 'at least '}${numberText(limit)} as ξ → 0`;
  return `ALG/OPT is ${optProven ? '' : 'at least '}${numberText(ratio)}`;
}

/** The sentences that must go with a finding's ratio, however short the text. */
export function cautionsOf(finding: Finding): string[] {
  return [
    ...(contradictedBound(finding) ? [`The proven upper bound is ${boundText(finding)}`] : []),
    ...(finding.optProven ? [] : [`OPT is ${optimumText(finding)}.`]),
    ...(finding.sharpening === 'rounded' ? [`Note: ${ROUNDED}.`] : []),
  ];
}

/** A bound that the finding exceeds is among its cautions. */
export function upperBoundText(finding: Finding): string | undefined {
  const isKept = provenUpperBound(finding.policy, finding.instance.machines) && !contradictedBound(finding);
  return isKept ? `The proven upper bound is ${boundText(finding)}.` : undefined;
}

/** Reading back takes the machines from this line, so only the parameters may leave it. */
export function headingText(finding: Finding, { width }: Screen): string {
  const { id, policy } = finding;
  const whole = `Finding ${id}: ${titleOf(finding)}`;
  const params = describeParams(policy.params);
  if (whole.length <= width || !params) return whole;
  return `Finding ${id}: ${describeProgram(policy)} ${sizeText(finding)}\n${wrap(`  with ${params}`, width, '  ')}`;
}

function makespansText({ family, alg, opt, optProven, restarts }: Finding): string {
  const equals = ({ exact }: ExactNumber): string =>
    exact.length <= LONGEST_SHORT ? `= ${exact}` : `≈ ${leadingDigits(readBack(exact), 10)}`;
  const both = family ? familyText(family) : `ALG ${equals(alg)}${optProven ? ` and OPT ${equals(opt)}` : ''}`;
  return `${both}, with ${counted(restarts, 'restart')}`;
}

/** A table, unless that leaves a long number no room. */
function factsText(finding: Finding, { width }: Screen): string {
  const facts = factsOf(finding);
  const table = columns(facts, width, '  ');
  if (table.split('\n').every(({ length }) => length <= width)) return table;
  return wrap(facts.map(([name, value]) => `  ${name}: ${value}`).join('\n'), width, '  ');
}

/** No cell wraps, so that it reads back. A size that has no room goes below its release. */
function jobsText(finding: Finding, { width }: Screen, mostRows: number): string {
  const groups = jobGroups(finding, PLAIN);
  const rows = [{ jobs: 'jobs', release: 'release', size: 'size' }, ...groups.slice(0, mostRows)];
  const start = rows.reduce((most, { jobs }) => Math.max(most, jobs.length), 0) + 4;
  const fitting = (room: number): typeof rows =>
    rows.filter(({ release, size }) => release.length <= room && start + room + 2 + size.length <= width);
  // The releases get the least room with which the most rows fit a line.
  const room = [...new Set(rows.map(({ release }) => Math.max(release.length, rows[0].release.length)))]
    .sort((a, b) => a - b)
    .reduce((best, other) => (fitting(other).length > fitting(best).length ? other : best));
  const whole = new Set([rows[0], ...fitting(room)]);
  const lines = rows.map((row) => {
    const left = `  ${row.jobs}`.padEnd(start) + row.release;
    if (whole.has(row)) return left.padEnd(start + room + 2) + row.size;
    return `${left}\n${' '.repeat(Math.max(start, Math.min(start + room + 2, width - row.size.length)))}${row.size}`;
  });
  if (groups.length > mostRows) lines.push('  ... the rest need --verbose');
  const [table, remark] = [lines.join('\n'), memberRemark(finding)];
  if (!remark) return table;
  const hasRoom = table.length - table.lastIndexOf('\n') + remark.length + 3 <= width;
  return `${table}${hasRoom ? '' : '\n'}  (${remark})`;
}

/** How much of an instance is shown. Each includes those before it. */
export type Detail = 'heading' | 'jobs' | 'chart';

export function instanceText(
  finding: Finding,
  screen: Screen,
  detail: Detail,
  mostRows: number = screen.verbose ? Number.POSITIVE_INFINITY : MOST_JOB_ROWS,
): string {
  const { width, verbose } = screen;
  const facts = verbose ? factsText(finding, screen) : wrap(`  ${makespansText(finding)}`, width, '  ');
  const lines = [headingText(finding, screen), facts];
  if (detail !== 'heading') lines.push(...(verbose ? [''] : []), jobsText(finding, screen, mostRows));
  if (detail === 'chart')
    lines.push('', ganttText({ ALG: finding.algSchedule, OPT: finding.optSchedule }, finding.alg.exact, width));
  return lines.join('\n');
}
