import type { Explanation } from '../api/explain.js';
import type { ExactNumber } from '../core/findings/finding.js';
import { readBack } from '../core/numbers/parse.js';
import { columns } from '../formats/text/columns.js';
import { cautionsOf, instanceText, ratioText } from '../formats/text/finding-text.js';
import { approximately, counted } from '../formats/text/notation.js';
import { type Screen, wrap } from '../formats/text/wrap.js';
import { pageText, type Step } from './page.js';

const LONGEST_EXACT = 9;

function short({ exact }: ExactNumber): string {
  return exact.length <= LONGEST_EXACT ? exact : `≈ ${approximately(readBack(exact), 5)}`;
}

function storyText({ steps }: Explanation, { width }: Screen): string {
  const told = steps.flatMap(({ when, text, reasons }, index) => [
    ...(when === steps[index - 1]?.when ? [] : [`At ${when}`]),
    wrap(`  ${text}`, width, '  '),
    ...reasons.map(({ text: reason, tight, place }) => {
      const line = wrap(`      ${reason}${place ? `   (${place})` : ''}`, width, '  ');
      return tight ? `    *${line.slice(5)}` : line;
    }),
  ]);
  return told.join('\n');
}

function leftoverText({ finding: { family }, leftover, lemmaApplies }: Explanation, { width }: Screen): string {
  const accounts = leftover.map(({ time, delta, waste, idle, bound }) =>
    [time, delta, waste, idle, ...(lemmaApplies ? [bound] : [])].map(short),
  );
  const headings = ['t', 'leftover Δ', 'waste W', 'idle I', ...(lemmaApplies ? ['t·m/4 + W'] : [])];
  const lemma = lemmaApplies
    ? 'The Leftover Lemma says that Δ ≤ t·m/4 + W.'
    : 'The run leaves a machine free while a job is pending, so the Leftover Lemma is not claimed.';
  return [
    `Up to OPT${family ? `, at ξ = ${family.xi}` : ''}:`,
    columns([headings, ...accounts], width, '  '),
    wrap(lemma, width),
  ].join('\n');
}

export function explanationText(explanation: Explanation, screen: Screen, next?: Step): string {
  const { finding, steps } = explanation;
  const tight = steps.flatMap(({ reasons }) => reasons).filter((reason) => reason.tight).length;
  const ties = `${counted(tight, 'tight comparison')} (*), whose sides are equal${finding.family ? ' as ξ → 0' : ''}`;
  return pageText(screen, {
    answer: [
      `${ratioText(finding)}.`,
      ...cautionsOf(finding),
      tight > 0 ? `A change of the rule has to move ${ties}.` : 'No comparison of the policy is tight.',
    ],
    body: [
      instanceText(finding, screen, 'jobs', Number.POSITIVE_INFINITY),
      storyText(explanation, screen),
      screen.verbose && leftoverText(explanation, screen),
    ],
    next,
  });
}
