import { readBack } from '../../core/numbers/parse.js';
import { DYNAMIC_LOCKING } from '../../core/policies/bounds.js';
import { type Move, mostJobs, playsOf } from '../../engines/game-rules/adversary.js';
import type { Bound, Gap } from '../../engines/game-rules/bound.js';
import { columns } from './columns.js';
import { numberText } from './finding-text.js';
import { counted, truncated } from './notation.js';
import { type Screen, wrap } from './wrap.js';

/** Equal neighbours together, such as `2×b`. */
export function tallied(items: readonly string[], times: (count: number, item: string) => string): string[] {
  const runs: { item: string; count: number }[] = [];
  for (const item of items) {
    if (runs.at(-1)?.item !== item) runs.push({ item, count: 0 });
    runs[runs.length - 1].count++;
  }
  return runs.map(({ item, count }) => (count > 1 ? times(count, item) : item));
}

export const MOVE_HEADINGS = ['move', 'after', 'release', 'sizes'];

/** A row for each move: its number, that of the move before, its release and its sizes. */
export function moveRows({ adversary }: Bound): string[][] {
  const plays = playsOf(adversary.moves);
  const numberOf = (move: Move<string> | undefined): string =>
    String(plays.findIndex((play) => play.at(-1) === move) + 1);
  return plays.map((play) => {
    const last = play[play.length - 1];
    const sizes = tallied(last.sizes, (count, size) => `${count} of ${size}`).join(', ');
    return [numberOf(last), play.length > 1 ? numberOf(play.at(-2)) : '-', last.release, sizes];
  });
}

export function movesText(bound: Bound, { width }: Screen): string {
  return columns([MOVE_HEADINGS, ...moveRows(bound)], width, '  ');
}

export function claimOf({ adversary, ratio }: Bound): string {
  return `on ${counted(adversary.machines, 'machine')}, no deterministic policy has a ratio below ${numberText(ratio)}`;
}

function ratioText({ exact }: Bound['ratio']): string {
  return truncated(readBack(exact), 6) + (exact.length <= 20 ? ` (${exact})` : '');
}

export function boundsTable(bounds: readonly Bound[], { width }: Screen): string {
  const rows = bounds.map(({ id, ratio, adversary, origin }) => {
    const counts = [adversary.machines, mostJobs(adversary), playsOf(adversary.moves).length];
    return [id, ratioText(ratio), ...counts.map(String), origin];
  });
  return columns([['bound', 'against every policy', 'm', 'jobs', 'moves', 'origin'], ...rows], width);
}

export const GAP_HEADINGS = ['m', 'no policy beats', 'shown by', 'best proven', 'policy', 'gap'];

export function gapRow({ machines, lower, source, upper, policy, gap }: Gap): string[] {
  return [String(machines), ratioText(lower), source, ratioText(upper), policy, gap.value.toFixed(4)];
}

export function gapsText(gaps: readonly Gap[], { width }: Screen): string {
  return [
    'Bounds against every policy:',
    columns([GAP_HEADINGS, ...gaps.map(gapRow)], width, '  '),
    wrap(
      `"Best proven" is among the built-in policies. For each fixed m, dynamic locking has ${DYNAMIC_LOCKING}.`,
      width,
    ),
  ].join('\n');
}
