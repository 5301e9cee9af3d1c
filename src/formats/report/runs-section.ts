import { strengthOf } from '../../core/findings/finding.js';
import { describeParams, describeProgram } from '../../core/policies/target.js';
import { winnersOf } from '../../runs/hunt/cells.js';
import { fixedParams, isHunt, type Plan } from '../../runs/hunt/plan.js';
import type { RunRow } from '../../store/runs.js';
import { escapeMarkup as text } from '../text/escape.js';
import { strengthText } from '../text/finding-text.js';
import { compact, counted, duration } from '../text/notation.js';
import { scaleText } from '../text/scale-text.js';
import { panelsOf } from '../text/sweep-panels.js';
import { NO_WINNER, tieText, unsearchedText } from '../text/sweep-table.js';
import { progressChart } from './charts.js';
import type { RunReport } from './contents.js';
import { describeCell, heatMapSvg, lookOf } from './heat-map.js';
import { paragraphs } from './table.js';
import { tuneSection } from './tune-section.js';

function heading({ run, isSettled, tuned }: RunReport): string {
  const { id, plan, status, candidates, seconds } = run;
  const settled = tuned?.settled ?? isSettled;
  const facts = [
    describeParams(fixedParams(plan)),
    `m = ${plan.anyMachines ? 'any' : plan.machines.join(', ')}`,
    `${compact(candidates)} ${plan.kind === 'prove' ? 'branches' : 'candidates'} in ${duration(seconds)}`,
    plan.kind !== 'prove' && `seed ${plan.seed}`,
    settled === false ? `${status}, but not settled` : status,
  ];
  const title = `${plan.kind === 'prove' ? 'proof' : plan.kind} ${plan.kind === 'bound' ? 'against' : 'of'} ${describeProgram(plan.policy)}`;
  return `<h3>Run ${id}: ${text(title)}</h3>${paragraphs([facts.filter(Boolean).join('; ')], 'note')}`;
}

function caveats({ run: { plan }, isOutdone, onAnyCount }: RunReport): string {
  const isWorse = onAnyCount && !plan.anyMachines && !plan.machines.includes(onAnyCount.instance.machines);
  const whose = plan.kind === 'sweep' || plan.kind === 'tune' ? 'the choice that looks best' : 'this choice';
  return paragraphs(
    [
      scaleText(plan as Plan),
      plan.kind !== 'bound' && plan.maxJobs !== undefined && `It tried at most ${counted(plan.maxJobs, 'job')}.`,
      isOutdone && 'Where the database holds a worse case than this run found, that case is shown.',
      isWorse && `On ${counted(onAnyCount.instance.machines, 'machine')}, ${whose} has ${strengthText(onAnyCount)}.`,
    ],
    'caveat',
  );
}

/** Sweeps over the same parameters are there to be compared, so their maps share one scale of colours. */
export function sweepSection(report: RunReport, sweeps: readonly RunReport[]): string {
  const { run, cells, unscored } = report;
  if (!isHunt(run)) return '';
  const namesOf = (other: RunRow): string => (isHunt(other) ? other.plan.grid.map(({ name }) => name).join() : '');
  const peers = sweeps.filter((sweep) => namesOf(sweep.run) === namesOf(run)).flatMap((sweep) => sweep.cells);
  const look = lookOf(cells, run.plan, peers);
  const figures = panelsOf(run.plan.grid, cells).map((panel) => {
    const name = `sweep-${run.id}-m${panel.machines}-zoom${panel.zoom}.svg`;
    return `<figure>${heatMapSvg([panel], look, true)}<figcaption><a download="${text(name)}" href="#">Download as SVG</a></figcaption></figure>`;
  });
  const winners = winnersOf(cells, run.plan.machines);
  const answer = winners.length > 0 ? `Looks best: ${describeCell(winners[0])}.` : NO_WINNER;
  return [
    heading(report),
    paragraphs([answer, tieText(winners), unsearchedText(cells, unscored)]),
    caveats(report),
    ...figures,
  ].join('\n');
}

export function runSection(report: RunReport): string {
  const { run, cells, tuned, improvements } = report;
  if (tuned) return heading(report) + caveats(report) + tuneSection(tuned, improvements);
  const [worst] = cells.map(({ best }) => best).sort((a, b) => strengthOf(b).compare(strengthOf(a)));
  const answer = worst && `Worst found: ${strengthText(worst)}, on ${counted(worst.instance.machines, 'machine')}.`;
  const chart = improvements.length > 0 ? `<figure>${progressChart(improvements, run.seconds)}</figure>` : '';
  return heading(report) + paragraphs([answer]) + caveats(report) + chart;
}
