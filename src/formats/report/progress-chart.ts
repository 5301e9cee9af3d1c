import * as Plot from '@observablehq/plot';
import { readBack } from '../../core/numbers/parse.js';
import type { Improvement } from '../../store/runs.js';
import { draw, LANDMARKS } from './plotting.js';

/** The best ratio over time. Each cell of a check or a sweep has a line of its own. */
export function progressChart(improvements: readonly Improvement[], totalSeconds: number): string {
  const latest = new Map(improvements.map((improvement) => [improvement.cell, improvement]));
  const points = [
    ...improvements,
    ...[...latest.values()].map((last) => ({ ...last, seconds: Math.max(totalSeconds, last.seconds) })),
  ];
  const low = points.reduce((least, point) => Math.min(least, point.ratio), Number.POSITIVE_INFINITY) - 0.02;
  const high = points.reduce((most, point) => Math.max(most, point.ratio), 0) + 0.02;
  const landmarks = LANDMARKS.map((mark) => ({ ...mark, value: readBack(mark.exact).toNumber() })).filter(
    ({ value }) => low < value && value < high,
  );
  const isCrowded = latest.size > 8;
  return draw({
    height: 190,
    marginLeft: 48,
    marginRight: 42,
    marginTop: 24,
    marginBottom: 38,
    ariaLabel: 'Best ratio over time',
    x: {
      type: 'log',
      label: 'seconds (log scale)',
      labelArrow: 'none',
      labelAnchor: 'center',
      ticks: 4,
      tickFormat: '~g',
    },
    y: { domain: [low, high], label: 'best ratio', labelArrow: 'none', ticks: 4, grid: true },
    marks: [
      landmarks.map(({ value, label, dash }) => [
        Plot.ruleY([value], { strokeDasharray: dash, strokeOpacity: 0.5 }),
        Plot.text([label], { y: value, frameAnchor: 'right', textAnchor: 'start', dx: 5 }),
      ]),
      Plot.line(points, {
        x: 'seconds',
        y: 'ratio',
        z: 'cell',
        curve: 'step-after',
        stroke: '#b5370f',
        strokeWidth: isCrowded ? 0.7 : 2,
        strokeOpacity: isCrowded ? 0.5 : 1,
      }),
      Plot.dot(isCrowded ? [] : improvements, { x: 'seconds', y: 'ratio', r: 2.5, fill: '#b5370f' }),
    ],
  }).outerHTML;
}
