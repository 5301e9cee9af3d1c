import type { FormulaResult } from '../api/formula.js';
import { columns } from '../formats/text/columns.js';
import { headingText, strengthText } from '../formats/text/finding-text.js';
import { PLAIN } from '../formats/text/notation.js';
import { type Screen, wrap } from '../formats/text/wrap.js';
import { pageText, type Step } from './page.js';

const LONG_DENOMINATOR = /(?<=\/)\([^()]{20,}\)$/;

export function formulaText({ finding, limit, conditions, jobs }: FormulaResult, screen: Screen, next: Step): string {
  const { width } = screen;
  // The jobs mostly share a denominator, which is then written once.
  const bases = jobs.flatMap(({ release, size }) => [release.base, size.base]);
  const denominators = bases.flatMap((base) => LONG_DENOMINATOR.exec(base)?.[0] ?? []);
  const shared = denominators.find((one, index) => denominators.includes(one, index + 1));
  let name = 'D';
  while (name in finding.policy.params) name += "'";
  const spell = ({ base: whole, slope }: { base: string; slope: string }): string => {
    const base = shared && whole.endsWith(`/${shared}`) ? whole.slice(0, -shared.length) + name : whole;
    return slope === '0'
      ? base
      : `${base} ${slope.startsWith('-') ? '-' : '+'} ${slope.replace(/^-?(1$)?/, '')}ξ`.replace(/^0 \+ /, '');
  };
  const rows = jobs.map(({ release, size }, job) => [PLAIN.job(job), spell(release), spell(size)]);
  const table = [headingText(finding, screen), columns([['job', 'release', 'size'], ...rows], width, '  ')];
  if (shared) table.push(wrap(`  where ${name} = ${shared.slice(1, -1)}`, width, '  '));
  return pageText(screen, {
    answer: [
      `The competitive ratio is at least ${limit}${conditions.length ? ', wherever' : '.'}`,
      ...conditions.map((condition) => wrap(`  ${condition}`, width, '    ')),
      Object.keys(finding.policy.params).length > 0 && `For this finding, that is ${strengthText(finding)}.`,
    ],
    body: [table.join('\n')],
    next,
  });
}
