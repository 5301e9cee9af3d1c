import * as Plot from '@observablehq/plot';
import { type Finding, strengthOf } from '../../core/findings/finding.js';
import { describeParams } from '../../core/policies/target.js';
import type { TuneReport } from '../../runs/tune/result.js';
import type { Improvement } from '../../store/runs.js';
import { strengthText } from '../text/finding-text.js';
import { counted } from '../text/notation.js';
import { MACHINE_HEADINGS, machineRows, pinHeadings, pinRows, settledText } from '../text/tune-text.js';
import { draw } from './plotting.js';
import { paragraphs, plainTable, table } from './table.js';

const MOST_SET_ASIDE = 20;

/** A dot below the line is a choice that was dropped early: its worst case is only known to be no lower. */
function choicesChart(dropped: readonly Improvement[], winner: number): string {
  const choices = [...dropped.map(({ ratio }) => ratio), winner].map((ratio, index) => ({ ratio, number: index + 1 }));
  return draw({
    height: 190,
    marginLeft: 52,
    marginTop: 24,
    marginBottom: 38,
    ariaLabel: 'Worst case of each choice',
    x: {
      label: 'choices dropped, in order, and the winner',
      labelArrow: 'none',
      labelAnchor: 'center',
      inset: 8,
      tickFormat: (tick: number) => (tick % 1 ? '' : tick),
    },
    y: { label: 'worst ratio found', labelArrow: 'none', ticks: 4, grid: true, inset: 8 },
    marks: [
      Plot.ruleY([winner], { strokeDasharray: '5 3', strokeOpacity: 0.5 }),
      Plot.dot(choices.slice(0, -1), { x: 'number', y: 'ratio', r: 2.5, stroke: '#b5370f' }),
      Plot.dot(choices.slice(-1), { x: 'number', y: 'ratio', r: 5, symbol: 'star', fill: '#0b57a4' }),
    ],
  }).outerHTML;
}

/** Each row opens its finding. */
function findingsTable(headings: readonly string[], rows: readonly string[][], findings: readonly Finding[]): string {
  return table(
    headings,
    rows.map((cells, index) => ({ cells, finding: findings[index].id })),
  );
}

function setAsideTable({ setAside }: TuneReport): string {
  if (setAside.length === 0) return '';
  const rows = setAside.slice(0, MOST_SET_ASIDE).map(({ params, message, instance }) => {
    const trigger = instance && `${counted(instance.jobs.length, 'job')} on ${counted(instance.machines, 'machine')}`;
    return [describeParams(params), message, trigger ?? 'no one instance'];
  });
  return `<p>The policy failed on these choices, so they were skipped.</p>
${plainTable(['set aside', 'failure', 'on the instance'], rows)}`;
}

export function tuneSection(tuned: TuneReport, dropped: readonly Improvement[]): string {
  const { params, best, pins, byMachines = [] } = tuned;
  const worstOnEach = byMachines.map((entry) => entry.best);
  const pinned = pins.map(({ finding }) => finding);
  return `${paragraphs([`${tuned.settled ? 'Looks best' : 'Best so far'}: ${describeParams(params)}, with ${strengthText(best)}.`])}
${paragraphs([settledText(tuned)], tuned.settled ? '' : 'caveat')}
${findingsTable(MACHINE_HEADINGS, machineRows(tuned), worstOnEach)}
<figure>${choicesChart(dropped, strengthOf(best).toNumber())}</figure>
${findingsTable(pinHeadings(tuned), pinRows(tuned), pinned)}
${setAsideTable(tuned)}`;
}
