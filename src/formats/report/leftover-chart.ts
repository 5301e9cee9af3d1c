import type { Account, Leftover } from '../../engines/explain/leftover.js';
import { approximately } from '../text/notation.js';

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [220, 112, 26, 12, 6, 36];
const LINES: { key: keyof Account; label: string; style: string }[] = [
  { key: 'delta', label: 'leftover Δ', style: 'stroke="#b5370f" stroke-width="1.4"' },
  { key: 'waste', label: 'waste W', style: 'stroke="#0b57a4" stroke-width="0.8"' },
  { key: 'idle', label: 'idle I', style: 'stroke="#777" stroke-width="0.8"' },
  { key: 'bound', label: 'tm/4 + W', style: 'stroke="#000" stroke-width="0.8" stroke-dasharray="3 2"' },
];

/** The paper's accounting from time 0 to OPT. The lemma's bound is drawn only where it is claimed. */
export function leftoverChart({ accounts, neverIdles }: Leftover): string {
  const lines = LINES.filter(({ key }) => neverIdles || key !== 'bound');
  const { time: end } = accounts[accounts.length - 1];
  const values = accounts.flatMap((account) => lines.map(({ key }) => account[key]));
  const [low, high] = [-1, 1].map((sign) =>
    values.reduce((most, value) => (value.compare(most) === sign ? value : most)),
  );
  const span = high.eq(low) ? end : high.sub(low);
  const x = (time: Account['time']): string => (LEFT + (WIDTH - LEFT - RIGHT) * time.div(end).toNumber()).toFixed(1);
  const y = (value: Account['time']): number =>
    Number((HEIGHT - BOTTOM - (HEIGHT - BOTTOM - TOP) * value.sub(low).div(span).toNumber()).toFixed(1));
  const zero = accounts[0].time;
  const ticks = [zero, ...[low, high].filter((value) => Math.abs(y(value) - y(zero)) > 7)];
  return [
    `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Leftover, waste and idle time" fill="none" font-family="Helvetica, Arial, sans-serif" font-size="7">`,
    `<path d="M${LEFT} ${TOP}V${HEIGHT - BOTTOM}M${LEFT} ${y(zero)}H${WIDTH - RIGHT}" stroke="#000" stroke-width="0.4"/>`,
    ...lines
      .toReversed()
      .map(
        ({ key, style }) =>
          `<polyline points="${accounts.map((account) => `${x(account.time)},${y(account[key])}`).join(' ')}" ${style}/>`,
      ),
    ...lines.map(({ style }, index) => `<path d="M${6 + 54 * index} ${HEIGHT - 14}h10" ${style}/>`),
    '<g fill="#000">',
    ...ticks.map(
      (value) => `<text x="${LEFT - 3}" y="${y(value) + 2.5}" text-anchor="end">${approximately(value, 2)}</text>`,
    ),
    `<text x="${LEFT}" y="${HEIGHT - BOTTOM + 9}" text-anchor="middle">0</text>`,
    `<text x="${WIDTH - RIGHT}" y="${HEIGHT - BOTTOM + 9}" text-anchor="end">t = OPT</text>`,
    ...lines.map(({ label }, index) => `<text x="${19 + 54 * index}" y="${HEIGHT - 11.5}">${label}</text>`),
    neverIdles ? '' : `<text x="6" y="${HEIGHT - 2}">It idles while a job is pending, so no bound is claimed.</text>`,
    '</g></svg>',
  ].join('');
}
