import { strengthOf } from '../core/findings/finding.js';
import { readBack } from '../core/numbers/parse.js';
import { gapsText } from '../formats/text/bound-text.js';
import { columns } from '../formats/text/columns.js';
import { cautionsOf, type Detail, instanceText, numberText, ratioText } from '../formats/text/finding-text.js';
import { compact, counted, duration, truncated } from '../formats/text/notation.js';
import { provedJobs } from '../formats/text/proof-text.js';
import type { CheckResult } from '../runs/hunt/check.js';
import { effortText, provedText } from './effort-text.js';
import { agreementText, plateauText, settledText, storedText } from './hunt-text.js';
import { byMachinesTable, extentText } from './machines-text.js';
import { dbFlag, shellWord, type View } from './output.js';
import { fittingText, type Optional, type Page, type Step } from './page.js';
import { machineList } from './results-text.js';
import { explainStep, exportStep, resumeStep, showStep, storedWords } from './steps.js';

/** One sentence for each theorem, however many numbers of machines it covers. */
function theoremsText({ theorems, anyMachines }: CheckResult): string[] {
  const covered = new Map<string, number[]>();
  for (const { machines, staysBelow, bound, source } of theorems) {
    const verdict = staysBelow ? 'it stays below, at most' : 'it does NOT stay below, but is at least';
    const statement = `${verdict} ${numberText(bound)} (${source})`;
    covered.set(statement, [...(covered.get(statement) ?? []), machines]);
  }
  const scope = (counts: number[]): string => (anyMachines ? 'the claim' : `m = ${machineList(counts)}`);
  return [...covered].map(([statement, counts]) => `A theorem settles ${scope(counts)}: ${statement}.`);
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

function scopeOf({ machines }: CheckResult): string {
  if (machines === 'any') return 'any number of machines';
  return machines.length === 1 ? counted(machines[0], 'machine') : `${machineList(machines)} machines`;
}

function answerOf(result: CheckResult, { verbose }: View): Optional<string>[] {
  const { verdict, best, threshold, margin, searched, unsearched, convergence, candidates, seconds } = result;
  const claim = `the claim that the ratio stays below ${numberText(threshold)} on ${scopeOf(result)}`;
  const on = ` on ${counted(best.instance.machines, 'machine')}`;
  const isOne = result.machines !== 'any' && result.machines.length === 1;
  if (verdict === 'refuted')
    return [
      `REFUTED: ${claim}.`,
      `In the counterexample${isOne ? '' : on}, ${ratioText(best)}.`,
      ...cautionsOf(best),
      ...(verbose ? [...theoremsText(result), effortText(result)] : []),
    ];
  const mostJobs = Math.max(...searched.map(({ maxJobs }) => maxJobs));
  const where = searched.length > 1 && !convergence.settled ? on : '';
  const effort = `${counted(candidates, 'candidate')} of up to ${counted(mostJobs, 'job')} in ${duration(seconds)}`;
  return [
    `NOT REFUTED: ${claim}.`,
    unsearched.length > 0 && `Not searched: m = ${machineList(unsearched)}. The budget ended first.`,
    storedText(result, threshold),
    `Worst found${isOne ? '' : on}: ${ratioText(best)}, a margin of ${Number(margin.value.toPrecision(4))}.`,
    ...cautionsOf(best),
    ...theoremsText(result),
    provedText(result.provedUpTo, Math.max(...searched.map(({ machines }) => machines)), 'none refutes the claim'),
    `After ${effort}, the search${where} ${settledText(result)}.`,
    extentText(result),
    plateauText(convergence),
    ...(verbose ? [agreementText(convergence), effortText(result)] : []),
  ];
}

function stepOf(result: CheckResult, view: View): Step {
  const { verdict, best, worseStored, convergence, unsearched, anyMachines } = result;
  if (verdict === 'refuted') return simplifyStep(result, view);
  if (worseStored) return showStep(worseStored.id, view, 'for the worse case');
  if (unsearched.length > 0) return resumeStep(result, view);
  if (!anyMachines) return anyMachinesStep(result, view);
  return convergence.settled ? explainStep(storedWords(best, view)) : resumeStep(result, view);
}

/** A claim about given counts may not be refuted on fewer machines, so those stay. */
function simplifyStep({ best, threshold, anyMachines }: CheckResult, view: View): Step {
  if (best.family && strengthOf(best).eq(readBack(threshold.exact))) return exportStep(best.id, view);
  const flags = `--threshold ${shellWord(threshold.exact)}${anyMachines ? '' : ` -m ${best.instance.machines}`}`;
  return { purpose: 'for a simple counterexample', command: `simplify ${storedWords(best, view)} ${flags}` };
}

function anyMachinesStep({ best, threshold }: CheckResult, { policy, db }: View): Step {
  const { name, hash, params } = best.policy;
  const words = [
    `--threshold ${shellWord(threshold.exact)} -m any --policy ${shellWord(hash ? (policy ?? 'FILE') : name)}`,
    ...Object.entries(params).map((entry) => `--param ${shellWord(entry.join('='))}`),
  ];
  return { purpose: 'for any number of machines', command: `check ${words.join(' ')} --time 2m${dbFlag(db)}` };
}

export function checkText(result: CheckResult, view: View): string {
  const { verdict, best, searched, gaps, interrupted } = result;
  const answer = answerOf(result, view);
  const isShown = view.verbose || (searched.length > 1 && verdict !== 'refuted');
  const table = byMachinesTable(result, view) ?? (isShown && searchedTable(result, view));
  const limits = view.verbose && gaps.length > 0 && gapsText(gaps, view);
  const page = (detail: Detail, counts: Optional<string>): Page => ({
    answer,
    body: [counts, limits, instanceText(best, view, detail)],
    next: !interrupted && (detail === 'heading' ? showStep(best.id, view, 'for its jobs') : stepOf(result, view)),
  });
  return fittingText(view, [
    page('chart', table),
    page('jobs', table),
    page('jobs', result.anyMachines && table),
    page('heading', table),
    page('heading', false),
  ]);
}
