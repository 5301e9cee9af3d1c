import type { Finding } from '../../core/findings/finding.js';
import { mapJobs } from '../../core/model/instance.js';
import { numbersOf } from '../../core/model/variables.js';
import type { Exact } from '../../core/numbers/exact.js';
import type { Formula } from '../../engines/explain/formula.js';
import type { Fraction } from '../../engines/explain/fraction.js';
import { Polynomial } from '../../engines/explain/polynomial.js';
import type { Story } from '../../engines/explain/story.js';
import { algebraOf, spellCondition, spellFraction, spellPolynomial } from '../text/formula-text.js';
import { groupsOf, type JobGroup } from '../text/job-groups.js';
import { counted, listed, type Notation, spellAffine } from '../text/notation.js';
import { actionText, instantsOf } from '../text/story-text.js';
import { type Document, type Prose, paragraph } from './document.js';
import { Exposition, jobTable, TIE_RULES } from './finding.js';
import { programText, ruleText } from './rule.js';

const MOST_REPEATED_TERMS = 2;

/** The jobs' common denominator, if it is too long to repeat in every cell. */
function longDenominator({ jobs }: Formula): Polynomial | undefined {
  const common = numbersOf(jobs).reduce((multiple, { base }) => multiple.lcm(base.bottom), Polynomial.ONE);
  if (common.terms.length <= MOST_REPEATED_TERMS) return undefined;
  // Parameters are mostly small, so this sign spares the table a minus above and below each line.
  const constant = common.terms.find(({ powers }) => powers.every((power) => power === 0));
  return constant && constant.coefficient < 0n ? common.neg() : common;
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
    if (base.isZero || slope.isZero) return base.isZero ? small : spellBase(base);
    return `${spellBase(base)} ${slope.sign() > 0 ? '+' : '-'} ${small}`;
  };
  return groupsOf(mapJobs(jobs, spell), notation, String);
}

/** The proposition for all parameters. The finding's jobs must be in order of arrival. */
export function formulaDocument(notation: Prose, finding: Finding, formula: Formula, story: Story): Document {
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
  const premise = conditions.length ? `If ${listed(conditions)}, then on` : 'On';
  const range = hasXi ? `, for a small enough ${math(`${xi}${relation['>']}0`)}` : '';
  const actions = events.flatMap(({ runs }) => runs.map((run) => actionText(notation, run)));
  const { id, policy, instance } = finding;
  const claim =
    `${premise} ${counted(instance.machines, 'machine')} the competitive ratio of ${programText(notation, policy)} ` +
    `is at least ${math(spellFraction(algebra, formula.limit))}.`;
  const proof = [
    paragraph(`${ruleText(notation, policy, story)} ${TIE_RULES}`),
    paragraph(
      `Consider the following ${counted(formula.jobs.length, 'job')}${range}.${denominatorText(notation, formula)}`,
    ),
    jobTable(notation, formulaGroups(notation, formula)),
    paragraph(`The conditions make each comparison of the rule come out as follows: ${actions.join('; ')}.`),
    paragraph(
      `${told.offlineSchedule}. ${tends} ${math(name('OPT') + relation['<='] + notation.number(formula.unit))}, while the policy ` +
        `completes a job at ${math(spellFraction(algebra, formula.alg))}.`,
    ),
  ];
  return {
    source: `Finding ${id} of makespan-adversary, for all parameters`,
    parts: [{ kind: 'Proposition', label: `prop:${id}-formula`, claim, proof }],
  };
}
