import * as Plot from '@observablehq/plot';
import { readBack } from '../../core/numbers/parse.js';
import { describePolicy } from '../../core/policies/target.js';
import type { StoredRecord } from '../../runs/worst-stored.js';
import type { Improvement } from '../../store/runs.js';
import { counted, truncated } from '../text/notation.js';
import { draw, LANDMARKS } from './plotting.js';
import { unbroken } from './table.js';

const FRAME = { marginLeft: 48, marginRight: 42, marginTop: 24, marginBottom: 38 };
const CENTRED = { labelArrow: 'none', labelAnchor: 'center' } as const;
const MARKED = LANDMARKS.map((mark) => ({ ...mark, value: readBack(mark.exact).toNumber() }));
/** Okabe and Ito's, which stay apart for colour-blind readers. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#000000'];

function ratioAxis(ratios: readonly number[], label: string): { y: Plot.ScaleOptions; landmarks: Plot.Markish } {
  const [low, high] = [Math.min(...ratios) - 0.02, Math.max(...ratios) + 0.02];
  return {
    y: { domain: [low, high], label, labelArrow: 'none', ticks: 5, grid: true },
    landmarks: MARKED.filter(({ value }) => low < value && value < high).map(({ value, label, dash }) => [
      Plot.ruleY([value], { strokeDasharray: dash, strokeOpacity: 0.6 }),
      Plot.text([label], { y: value, frameAnchor: 'right', textAnchor: 'start', dx: 5 }),
    ]),
  };
}

/** Each number of machines of a check has a line of its own. */
export function progressChart(improvements: readonly Improvement[], totalSeconds: number): string {
  const latest = new Map(improvements.map((improvement) => [improvement.cell, improvement]));
  const ends = [...latest.values()].map((last) => ({ ...last, seconds: Math.max(totalSeconds, last.seconds) }));
  const ratios = improvements.map(({ ratio }) => ratio);
  const { y, landmarks } = ratioAxis(ratios, 'what this run had found');
  const place = { x: 'seconds', y: 'ratio' };
  return draw({
    ...FRAME,
    height: 190,
    ariaLabel: 'Best ratio over time',
    x: { ...CENTRED, type: 'log', label: 'seconds (log scale)', ticks: 4, tickFormat: '~g' },
    y,
    marks: [
      landmarks,
      Plot.line([...improvements, ...ends], { ...place, z: 'cell', curve: 'step-after', stroke: '#b5370f' }),
      Plot.dot(ends, { ...place, r: 2.5, fill: '#b5370f' }),
    ],
  }).outerHTML;
}

/** The worst ratio against the number of machines, with a line for each of a few choices. */
export function machinesFigure(curves: readonly (readonly StoredRecord[])[]): string {
  const records = curves.flat();
  const { y, landmarks } = ratioAxis(
    [...records, ...MARKED].map(({ value }) => value),
    'worst ratio found',
  );
  const most = Math.max(4, ...records.map(({ machines }) => machines));
  const least = Math.min(2, ...records.map(({ machines }) => machines));
  const powers = Array.from({ length: 14 }, (_, power) => 2 ** power);
  const ticks = (most <= 8 ? [1, 2, 3, 4, 5, 6, 7, 8] : powers).filter((count) => least <= count && count <= most);
  const place = { x: 'machines', y: 'value' };
  const chart = draw({
    ...FRAME,
    height: 270,
    ariaLabel: 'Worst ratio by number of machines',
    x: {
      ...CENTRED,
      // A log scale would leave some of these ticks without a label.
      type: 'pow',
      exponent: 0.001,
      domain: [least, most],
      inset: 10,
      label: 'machines',
      ticks,
      tickFormat: (count: number) => String(count),
    },
    y,
    marks: [
      landmarks,
      curves.map((curve, index) => [
        Plot.line(curve, { ...place, stroke: COLOURS[index], strokeWidth: 1.2 }),
        Plot.dot(curve, {
          ...place,
          r: 3.2,
          stroke: COLOURS[index],
          fill: ({ searchedJobs }: StoredRecord) => (searchedJobs > 0 ? COLOURS[index] : '#fff'),
          title: ({ strength, machines }: StoredRecord) =>
            `${truncated(strength, 6)} on ${counted(machines, 'machine')}`,
        }),
      ]),
    ],
  });
  const keys = curves.map(
    ([{ policy }], index) =>
      `<li><span style="color:${COLOURS[index]}">●</span> ${unbroken(describePolicy(policy))}</li>`,
  );
  return `<figure>${chart.outerHTML}<figcaption><ul>${keys.join('')}</ul>
The dashed line is 1.5, the competitive ratio of LPT, which never restarts. A choice beats LPT only if it stays below
that line on every number of machines. The solid line is (5 − √5)/2 ≈ 1.382, the best that a policy without restarts can
do on two machines. A hollow point was not searched, and the true ratio may lie above any point.</figcaption></figure>`;
}
