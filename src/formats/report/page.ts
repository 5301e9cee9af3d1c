import { createHash } from 'node:crypto';
import { contradictedBound, type Finding, strengthOf } from '../../core/findings/finding.js';
import { provenUpperBound } from '../../core/policies/bounds.js';
import { describeParams, describePolicy, describeProgram } from '../../core/policies/target.js';
import { leftoverOf } from '../../engines/explain/leftover.js';
import { storyOf } from '../../engines/explain/narrate.js';
import { type Proof, worstOf } from '../../engines/prover/proof.js';
import { bestLooking, type SweepCell, winnerOf } from '../../runs/hunt/cells.js';
import { fixedParams, isHunt, type Plan } from '../../runs/hunt/plan.js';
import type { TuneReport } from '../../runs/tune/result.js';
import type { Improvement, RunRow } from '../../store/runs.js';
import { toSvg } from '../figures/svg.js';
import { writer as latex } from '../paper/latex.js';
import { escapeMarkup as text } from '../text/escape.js';
import { factsOf, strengthText, titleOf } from '../text/finding-text.js';
import { jobGroups } from '../text/job-groups.js';
import { compact, counted, duration, PLAIN } from '../text/notation.js';
import { proofRange } from '../text/proof-text.js';
import { scaleText } from '../text/scale-text.js';
import { panelsOf } from '../text/sweep-panels.js';
import { NO_WINNER, unsearchedText } from '../text/sweep-table.js';
import { type BoundsReport, boundsSection } from './bounds-section.js';
import { enliven } from './browser.js';
import { describeCell, heatMapSvg, lookOf } from './heat-map.js';
import { leftoverChart } from './leftover-chart.js';
import { progressChart } from './progress-chart.js';
import { STYLE } from './style.js';
import { cells, table, unbroken } from './table.js';
import { tuneSection } from './tune-section.js';

const MOST_JOBS_SHOWN = 400;

export interface RunReport {
  run: RunRow;
  cells: SweepCell[];
  /** How many cells have no result. */
  unscored: number;
  improvements: Improvement[];
  /** For a tuning that has a winner. */
  tuned?: TuneReport;
}

function detail(finding: Finding): string {
  const facts = factsOf(finding).map(([name, value]) => `<tr><th scope="row">${name}</th>${cells([value])}</tr>`);
  const head = `<h2>${unbroken(titleOf(finding))}</h2><p class="note"></p><p>Finding <code>${text(finding.id)}</code></p>`;
  if (finding.instance.jobs.length > MOST_JOBS_SHOWN)
    return `${head}${table([], facts)}<p>It is too large to draw here.</p>`;
  const jobs = jobGroups(finding, PLAIN).map((group) => `<tr>${cells([group.jobs, group.release, group.size])}</tr>`);
  return `${head}<figure>${toSvg(finding)}</figure><figure class="leftover">${leftoverChart(leftoverOf(finding))}</figure>${table([], facts)}${table(['Jobs', 'Release', 'Size'], jobs)}
<button type="button" class="copy">Copy LaTeX</button>
<textarea readonly rows="6" aria-label="LaTeX">${text(latex.finding(finding, { story: () => storyOf(finding) }))}</textarea>`;
}

function runHeading({ id, plan, status, candidates, seconds }: RunRow): string {
  const facts = [
    describeParams(fixedParams(plan)),
    `m = ${plan.anyMachines ? 'any' : plan.machines.join(', ')}`,
    `${compact(candidates)} ${plan.kind === 'prove' ? 'branches' : 'candidates'} in ${duration(seconds)}`,
    plan.kind !== 'prove' && `seed ${plan.seed}`,
    status,
  ];
  const caution = scaleText(plan as Plan);
  return `<h3>Run ${id}: ${text(`${plan.kind === 'prove' ? 'proof' : plan.kind} ${plan.kind === 'bound' ? 'against' : 'of'} ${describeProgram(plan.policy)}`)}</h3><p class="note">${unbroken(facts.filter(Boolean).join('; '))}</p>${caution ? `<p>${text(caution)}</p>` : ''}`;
}

/** Sweeps over the same parameters are there to be compared, so their maps share one scale of colours. */
function sweepSection({ run, cells: swept, unscored }: RunReport, sweeps: readonly RunReport[]): string {
  if (!isHunt(run)) return '';
  const namesOf = (other: RunRow): string => (isHunt(other) ? other.plan.grid.map(({ name }) => name).join() : '');
  const peers = sweeps.filter((sweep) => namesOf(sweep.run) === namesOf(run)).flatMap((sweep) => sweep.cells);
  const look = lookOf(swept, run.plan, peers);
  const figures = panelsOf(run.plan.grid, swept).map((panel) => {
    const link = `href="data:image/svg+xml;base64,${Buffer.from(heatMapSvg([panel], look)).toString('base64')}"`;
    const name = `sweep-${run.id}-m${panel.machines}-zoom${panel.zoom}.svg`;
    return `<figure>${heatMapSvg([panel], look, true)}<figcaption><a download="${text(name)}" ${link}>Download as SVG</a></figcaption></figure>`;
  });
  const winner = winnerOf(swept, run.plan.machines);
  const answer = [winner ? `Looks best: ${describeCell(winner)}` : NO_WINNER, unsearchedText(swept, unscored)];
  return (
    runHeading(run) + [...answer.flatMap((line) => (line ? `<p>${unbroken(line)}</p>` : [])), ...figures].join('\n')
  );
}

function runSection({ run, tuned, improvements }: RunReport): string {
  const body = tuned
    ? tuneSection(tuned, improvements)
    : `<figure>${progressChart(improvements, run.seconds)}</figure>`;
  return runHeading(run) + body;
}

function recordRow(finding: Finding): string {
  const { id, policy, instance } = finding;
  const bound = provenUpperBound(policy, instance.machines);
  const isExceeded = contradictedBound(finding) !== undefined;
  const proven = bound ? `${Number(bound.ratio.toNumber().toFixed(6))}${isExceeded ? ' EXCEEDED' : ''}` : '–';
  const rest = cells([String(instance.machines), String(instance.jobs.length), strengthText(finding), proven]);
  return `<tr data-finding="${text(id)}"${isExceeded ? ' class="alarm"' : ''}><td><button type="button">${unbroken(describePolicy(policy))}</button></td>${rest}</tr>`;
}

/**
 * By machines, and then the best policy first. The many records of a sweep or a tuning are shown with their run, so
 * the table folds them away, but for its best and any with a theorem.
 */
function recordsSection(unranked: readonly Finding[], runs: readonly RunReport[]): string {
  const records = unranked.toSorted(
    (a, b) => a.instance.machines - b.instance.machines || strengthOf(a).compare(strengthOf(b)),
  );
  const sweeps = runs.filter(({ run, cells }) => ['sweep', 'tune'].includes(run.plan.kind) && cells.length > 0);
  const folded = new Set(sweeps.flatMap((sweep) => sweep.cells.map((cell) => cell.best.id)));
  for (const report of runs) {
    for (const cell of sweeps.includes(report) ? [bestLooking(report.cells)] : report.cells)
      folded.delete(cell.best.id);
  }
  const isFolded = ({ id, policy, instance }: Finding): boolean =>
    folded.has(id) && !provenUpperBound(policy, instance.machines);
  const tableOf = (findings: readonly Finding[]): string =>
    table(['Policy', 'm', 'Jobs', 'Worst found', 'Proven bound'], findings.map(recordRow));
  const more = records.filter(isFolded);
  const rest = more.length
    ? `<details><summary>${counted(more.length, 'more record')} from sweeps and tuning</summary>${tableOf(more)}</details>`
    : '';
  return records.length
    ? tableOf(records.filter((finding) => !isFolded(finding))) + rest
    : '<p>There are no findings yet.</p>';
}

function proofsSection(proofs: readonly Proof[]): string {
  const rows = proofs.map((proof) => {
    const worst = worstOf(proof);
    const rest = cells([String(proof.machines), strengthText(worst), proofRange(proof)]);
    return `<tr data-finding="${text(worst.id)}"><td><button type="button">${unbroken(describePolicy(proof.policy))}</button></td>${rest}</tr>`;
  });
  return `<h2 id="proofs">Proofs</h2><p class="note">Each is the exact worst case up to its number of jobs, and says nothing about more.</p>
${table(['Policy', 'm', 'Supremum', 'Proved'], rows)}`;
}

/** One page that needs no network. Its policy lets nothing run but its own script. */
export function reportPage(
  records: readonly Finding[],
  proofs: readonly Proof[],
  bounds: BoundsReport,
  allRuns: readonly RunReport[],
): string {
  const runs = allRuns.filter(({ cells, improvements }) => cells.length + improvements.length > 0);
  const sweeps = runs.filter(({ run }) => run.plan.kind === 'sweep');
  const findings = new Map(
    [...proofs.map(worstOf), ...records, ...runs.flatMap((report) => report.cells.map((cell) => cell.best))].map(
      (finding) => [finding.id, finding],
    ),
  );
  const script = `(${enliven})();`;
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="icon" href="data:,">
<title>makespan-adversary report</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<h1>Worst cases found</h1>
<p>Each ratio is exact, and is a lower bound on the competitive ratio. A low one is evidence, not proof.</p>
<nav>${sweeps.length ? '<a href="#sweeps">Sweeps</a>' : ''}<a href="#records">Records</a>${proofs.length ? '<a href="#proofs">Proofs</a>' : ''}<a href="#bounds">Bounds</a><a href="#runs">Runs</a><a href="#detail">Chosen instance</a></nav>
</header>
<div class="columns">
<main>
${sweeps.length ? '<h2 id="sweeps">Sweeps</h2><p class="note">Choose a cell to see its instance: click it, or use the arrow keys and Enter.</p>' : ''}
${sweeps.map((sweep) => sweepSection(sweep, sweeps)).join('\n')}
<h2 id="records">Records</h2>
${recordsSection(records, runs)}
${proofs.length ? proofsSection(proofs) : ''}
${boundsSection(bounds)}
<h2 id="runs">Runs</h2>
${runs.map(runSection).join('\n') || '<p>There are no runs yet.</p>'}
</main>
<div><aside id="detail" tabindex="-1" aria-live="polite" aria-label="Chosen instance"><p>Choose a cell or a record.</p></aside></div>
</div>
${[...findings].map(([id, finding]) => `<template id="finding-${text(id)}">${detail(finding)}</template>`).join('\n')}
<script>${script}</script>
</body>
</html>
`;
}
