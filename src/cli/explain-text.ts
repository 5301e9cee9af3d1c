import type { Explanation } from '../api/explain.js';
import type { FormulaResult } from '../api/formula.js';
import type { ExactNumber } from '../core/findings/finding.js';
import { readBack } from '../core/numbers/parse.js';
import { columns } from '../formats/text/columns.js';
import { jobsText, strengthText, titleOf } from '../formats/text/finding-text.js';
import { approximately, PLAIN, xiRange } from '../formats/text/notation.js';

const LONGEST_EXACT = 9;

function short({ exact }: ExactNumber): string {
  return exact.length <= LONGEST_EXACT ? exact : `≈ ${approximately(readBack(exact), 5)}`;
}

export function explanationText({ finding, steps, leftover, lemmaApplies }: Explanation): string {
  const { family } = finding;
  const told = steps.flatMap(({ when, text, reasons }, index) => [
    ...(when === steps[index - 1]?.when ? [] : [`At ${when}`]),
    `  ${text}`,
    ...reasons.map(
      ({ text: reason, tight, place }) => `    ${tight ? '*' : ' '} ${reason}${place ? `   (${place})` : ''}`,
    ),
  ]);
  const accounts = leftover.map(({ time, delta, waste, idle, bound }) =>
    [time, delta, waste, idle, ...(lemmaApplies ? [bound] : [])].map(short),
  );
  return [
    `Finding ${finding.id}: ${titleOf(finding)}, ${strengthText(finding)}${family ? `, for ${xiRange(PLAIN, family.xiMax)}` : ''}`,
    jobsText(finding),
    '',
    ...told,
    `* is tight: its two sides are equal${family ? ' as ξ → 0' : ''}. These are what a change of the rule has to move.`,
    '',
    `Up to OPT${family ? `, at ξ = ${family.xi}` : ''}:`,
    columns([['t', 'leftover Δ', 'waste W', 'idle I', ...(lemmaApplies ? ['t·m/4 + W'] : [])], ...accounts], '  '),
    lemmaApplies
      ? 'The Leftover Lemma says that Δ ≤ t·m/4 + W.'
      : 'The run leaves a machine free while a job is pending, so the Leftover Lemma is not claimed.',
  ].join('\n');
}

export function formulaText({ finding, limit, conditions, jobs }: FormulaResult): string {
  const spell = ({ base, slope }: { base: string; slope: string }): string =>
    slope === '0'
      ? base
      : `${base} ${slope.startsWith('-') ? '-' : '+'} ${slope.replace(/^-?(1$)?/, '')}ξ`.replace(/^0 \+ /, '');
  const rows = jobs.map(({ release, size }, job) => [PLAIN.job(job), spell(release), spell(size)]);
  return [
    `Finding ${finding.id}: ${titleOf(finding)}, ${strengthText(finding)}`,
    `The competitive ratio is at least ${limit}${conditions.length ? ', wherever' : '.'}`,
    ...conditions.map((condition) => `  ${condition}`),
    '',
    columns([['job', 'release', 'size'], ...rows], '  '),
  ].join('\n');
}
