import type { Finding } from '../../core/findings/finding.js';
import { describeProgram } from '../../core/policies/target.js';
import type { Formula } from '../../engines/explain/formula.js';
import type { Story } from '../../engines/explain/story.js';
import { escapeMarkdown } from '../text/escape.js';
import { algebraOf, denominatorText, formulaGroups, spellCondition, spellFraction } from '../text/formula-text.js';
import { counted, listed, type Notation, TEX } from '../text/notation.js';
import { ruleText } from '../text/rule-text.js';
import { actionText, instantsOf } from '../text/story-text.js';
import { Exposition, TIE_RULES } from './exposition.js';
import { jobTables, PROOF, PROPOSITION, texPolicyName } from './latex.js';
import { MARKDOWN, markdownTable } from './markdown.js';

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
