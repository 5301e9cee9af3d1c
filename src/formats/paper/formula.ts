import type { Finding } from '../../core/findings/finding.js';
import { numbersOf } from '../../core/model/variables.js';
import type { Exact } from '../../core/numbers/exact.js';
import { describeProgram } from '../../core/policies/target.js';
import type { Formula } from '../../engines/explain/formula.js';
import type { Fraction } from '../../engines/explain/fraction.js';
import { Polynomial } from '../../engines/explain/polynomial.js';
import type { Story } from '../../engines/explain/story.js';
import { escapeMarkdown } from '../text/escape.js';
import { algebraOf, spellCondition, spellFraction, spellPolynomial } from '../text/formula-text.js';
import type { JobGroup } from '../text/job-groups.js';
import { counted, jobRuns, listed, type Notation, spellAffine, TEX } from '../text/notation.js';
import { actionText, instantsOf } from '../text/story-text.js';
import { Exposition, TIE_RULES } from './finding.js';
import { jobTables, PROOF, PROPOSITION, texPolicyName } from './latex.js';
import { MARKDOWN, markdownTable } from './markdown.js';
import { ruleText } from './rule.js';

const MOST_REPEATED_TERMS = 2;

/** The jobs' common denominator, if it is too long to repeat in every cell. */
function longDenominator({ jobs }: Formula): Polynomial | undefined {
  const common = numbersOf(jobs).reduce(
    (lcm, { base }) => lcm.mul(base.bottom.div(lcm.gcd(base.bottom))),
    Polynomial.ONE,
  );
  return common.terms.length > MOST_REPEATED_TERMS ? common : undefined;
}

/** What D stands for in `formulaGroups`, if they use it. */
function denominatorText(notation: Notation, formula: Formula): string {
  const common = longDenominator(formula);
  return common ? ` Here ${notation.math(`D = ${spellPolynomial(algebraOf(notation, formula.names), common)}`)}.` : '';
}

function formulaGroups(notation: Notation, formula: Formula): JobGroup[] {
  const { names, jobs } = formula;
  const algebra = algebraOf(notation, names);
  const common = longDenominator(formula);
  const spellBase = (base: Fraction): string => {
    if (!common || base.bottom.isConstant) return spellFraction(algebra, base);
    const top = base.top.mul(common.div(base.bottom));
    return algebra.over(spellPolynomial(algebra, top), 'D', [top.terms.length > 1, false]);
  };
  const spell = ({ base, slope }: { base: Fraction; slope: Exact }): string => {
    const small = spellAffine(notation, { base: '0', slope: String(slope.max(slope.neg())) });
    if (base.isZero || slope.isZero) return notation.math(base.isZero ? small : spellBase(base));
    return notation.math(`${spellBase(base)} ${slope.sign() > 0 ? '+' : '-'} ${small}`);
  };
  const groups: { release: string; size: string; members: number[] }[] = [];
  for (const [job, numbers] of jobs.entries()) {
    const [release, size, last] = [spell(numbers.release), spell(numbers.size), groups.at(-1)];
    if (last?.release === release && last.size === size) last.members.push(job);
    else groups.push({ release, size, members: [job] });
  }
  return groups.map(({ members, ...group }) => ({
    ...group,
    jobs: notation.math(jobRuns(notation, members).join(', ')),
    count: members.length,
  }));
}

/** The parts of the proposition for all parameters. The finding's jobs must be in order of arrival. */
function partsOf(
  notation: Notation,
  finding: Finding,
  formula: Formula,
  story: Story,
): Record<'conditions' | 'limit' | 'jobs' | 'run' | 'ending', string> {
  const { math, name, relation, xi } = notation;
  const algebra = algebraOf(notation, formula.names);
  const hasXi = formula.jobs.some(({ release, size }) => !release.slope.isZero || !size.slope.isZero);
  const conditions = [...formula.ranges, ...formula.conditions].map((condition) =>
    math(spellCondition(algebra, condition)),
  );
  const decisive = story.steps.filter(({ action, arrives }) => arrives || action === 'kill' || action === 'replace');
  const events = instantsOf(
    notation,
    decisive.map((step) => ({
      ...step,
      until: undefined,
      action: step.action === 'timer' ? 'wait' : step.action,
      reasons: [],
    })),
  );
  const told = new Exposition(finding, notation);
  const tends = hasXi ? `As ${math(`${xi}${relation['->']}0`)}, in the limit` : 'So';
  return {
    conditions: conditions.length ? `If ${listed(conditions)}, then on` : 'On',
    limit: math(spellFraction(algebra, formula.limit)),
    jobs: `Consider the following ${counted(formula.jobs.length, 'job')}${hasXi ? `, for a small enough ${math(`${xi}${relation['>']}0`)}` : ''}.${denominatorText(notation, formula)}`,
    run: `The conditions make each comparison of the rule come out as follows: ${events.flatMap(({ runs }) => runs.map((run) => actionText(notation, run))).join('; ')}.`,
    ending:
      `${told.offlineSchedule}. ${tends} ${math(name('OPT') + relation['<='] + notation.number(formula.unit))}, while the policy ` +
      `completes a job at ${math(spellFraction(algebra, formula.alg))}.`,
  };
}

export function formulaToLatex(finding: Finding, formula: Formula, story: Story): string {
  const parts = partsOf(TEX, finding, formula, story);
  return [
    `% Finding ${finding.id} of makespan-adversary, for all parameters. Needs \\usepackage{booktabs}.`,
    PROPOSITION,
    PROOF,
    `\\begin{proposition}\\label{prop:${finding.id}-formula}\\raggedright`,
    `  ${parts.conditions} ${counted(finding.instance.machines, 'machine')} the competitive ratio of ${texPolicyName(finding.policy)} is at least ${parts.limit}.`,
    '\\end{proposition}',
    '',
    '\\begin{proof}\\sloppy',
    `${ruleText(TEX, finding.policy, story)} ${TIE_RULES}`,
    '',
    parts.jobs,
    ...jobTables(formulaGroups(TEX, formula)),
    `{\\raggedright ${parts.run}\\par}`,
    `{\\raggedright ${parts.ending}\\par}`,
    '\\end{proof}',
    '',
  ].join('\n');
}

export function formulaToMarkdown(finding: Finding, formula: Formula, story: Story): string {
  const parts = partsOf(MARKDOWN, finding, formula, story);
  const policy = escapeMarkdown(describeProgram(finding.policy));
  return `${[
    `**Proposition.** ${parts.conditions} ${counted(finding.instance.machines, 'machine')} the competitive ratio of ${policy} is at least ${parts.limit}.`,
    `*Proof.* ${ruleText(MARKDOWN, finding.policy, story)} ${TIE_RULES}`,
    parts.jobs,
    markdownTable(formulaGroups(MARKDOWN, formula)).join('\n'),
    `${parts.run} ${parts.ending} ∎`,
  ].join('\n\n')}\n`;
}
