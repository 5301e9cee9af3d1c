import { readBack } from '../core/numbers/parse.js';
import { gapsText } from '../formats/text/bound-text.js';
import { columns } from '../formats/text/columns.js';
import { cautionsOf, type Detail, instanceText, numberText, ratioText } from '../formats/text/finding-text.js';
import { compact, counted, duration, truncated } from '../formats/text/notation.js';
import { provedJobs } from '../formats/text/proof-text.js';
import type { CheckResult } from '../runs/hunt/check.js';
import { effortText, provedText } from './effort-text.js';
import { agreementText, plateauText, settledText, storedText } from './hunt-text.js';
import type { View } from './output.js';
import { fittingText, type Optional, type Page, type Step } from './page.js';
import { machineList } from './results-text.js';
import { explainStep, exportStep, resumeStep, showStep, storedWords } from './steps.js';

/** One sentence for each theorem, however many numbers of machines it covers. */
function theoremsText({ theorems }: CheckResult): string[] {
  const covered = new Map<string, number[]>();
  for (const { machines, staysBelow, bound, source } of theorems) {
    const verdict = staysBelow ? 'it stays below, at most' : 'it does NOT stay below, but is at least';
    const statement = `${verdict} ${numberText(bound)} (${source})`;
    covered.set(statement, [...(covered.get(statement) ?? []), machines]);
  }
  return [...covered].map(([statement, counts]) => `A theorem settles m = ${machineList(counts)}: ${statement}.`);
}

function searchedTable({ searched }: CheckResult, { width, verbose }: View): string {
  const rows = [
    ['machines', ...searched.map(({ machines }) => String(machines))],
    ['worst found', ...searched.map(({ ratio }) => truncated(readBack(ratio.exact), 6))],
    ['proved up to', ...searched.map(provedJobs)],
    ['searched up to', ...searched.map(({ maxJobs }) => counted(maxJobs, 'job'))],
    ['candidates', ...searched.map(({ candidates }) => compact(candidates))],
  ];
  return columns(verbose ? rows : rows.slice(0, -1), width, '  ');
}

function answerOf(result: CheckResult, { verbose }: View): Optional<string>[] {
  const { verdict, best, threshold, margin, searched, unsearched, convergence, candidates, seconds } = result;
  const claim = `the claim that the ratio stays below ${numberText(threshold)}`;
  if (verdict === 'refuted')
    return [
      `REFUTED: ${claim}.`,
      `In the counterexample, ${ratioText(best)}.`,
      ...cautionsOf(best),
      ...(verbose ? [...theoremsText(result), effortText(result)] : []),
    ];
  const mostJobs = Math.max(...searched.map(({ maxJobs }) => maxJobs));
  const where = searched.length > 1 ? ` on ${counted(best.instance.machines, 'machine')}` : '';
  const effort = `${counted(candidates, 'candidate')} of up to ${counted(mostJobs, 'job')} in ${duration(seconds)}`;
  return [
    `NOT REFUTED: ${claim}.`,
    unsearched.length > 0 && `Not searched: m = ${machineList(unsearched)}. The budget ended first.`,
    storedText(result, threshold),
    `Worst found: ${ratioText(best)}, a margin of ${Number(margin.value.toPrecision(4))}.`,
    ...cautionsOf(best),
    ...theoremsText(result),
    provedText(result.provedUpTo, Math.max(...searched.map(({ machines }) => machines)), 'none refutes the claim'),
    `After ${effort}, the search${where} ${settledText(convergence)}.`,
    plateauText(convergence),
    ...(verbose ? [agreementText(convergence), effortText(result)] : []),
  ];
}

function stepOf(result: CheckResult, view: View): Step {
  const { verdict, best, worseStored, convergence, unsearched } = result;
  if (verdict === 'refuted') return exportStep(best.id, view);
  if (worseStored) return showStep(worseStored.id, view, 'for the worse case');
  return convergence.settled && unsearched.length === 0
    ? explainStep(storedWords(best, view))
    : resumeStep(result, view);
}

export function checkText(result: CheckResult, view: View): string {
  const { verdict, best, searched, gaps, interrupted } = result;
  const answer = answerOf(result, view);
  const table = (view.verbose || (searched.length > 1 && verdict !== 'refuted')) && searchedTable(result, view);
  const limits = view.verbose && gaps.length > 0 && gapsText(gaps, view);
  const page = (detail: Detail, counts: Optional<string>): Page => ({
    answer,
    body: [counts, limits, instanceText(best, view, detail)],
    next: !interrupted && (detail === 'heading' ? showStep(best.id, view, 'for its jobs') : stepOf(result, view)),
  });
  return fittingText(view, [
    page('chart', table),
    page('jobs', table),
    page('jobs', false),
    page('heading', table),
    page('heading', false),
  ]);
}
