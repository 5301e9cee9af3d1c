import { partsOf, wrap } from './wrap.js';

type Rows = readonly (readonly string[])[];

const GAP = '  ';
/** A column gains too little by getting narrower than this. */
const NARROWEST = 14;

function widthsOf(rows: Rows, measure: (cell: string) => number): number[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [index, cell] of row.entries()) widths[index] = Math.max(widths[index] ?? 0, measure(cell));
  return widths;
}

function leastWidth(cell: string): number {
  return partsOf(cell, 0).reduce((most, { length }) => Math.max(most, length), Math.min(NARROWEST, cell.length));
}

/**
 * Aligns rows of text in columns. If they are too wide, cells wrap, those of the widest column first. If that is not
 * enough, the last columns move to a table below, which repeats the first.
 */
export function columns(rows: Rows, width: number, indent = ''): string {
  const excess = (of: readonly number[]): number =>
    of.reduce((sum, one) => sum + one + GAP.length, indent.length - GAP.length) - width;
  const widths = widthsOf(rows, ({ length }) => length);
  const least = excess(widths) > 0 ? widthsOf(rows, leastWidth) : widths;
  if (excess(least) > 0 && least.length > 2) {
    const cut = Math.max(
      2,
      least.findIndex((_, last) => excess(least.slice(0, last + 1)) > 0),
    );
    const halves = [rows.map((row) => row.slice(0, cut)), rows.map((row) => [row[0], ...row.slice(cut)])];
    return halves.map((half) => columns(half, width, indent)).join('\n\n');
  }
  for (let over = excess(widths); over > 0; over--) {
    const yielding = widths.map((one, index) => (one > least[index] ? one : 0));
    const widest = Math.max(...yielding);
    if (widest > 0) widths[yielding.lastIndexOf(widest)]--;
  }
  const lines = rows.flatMap((row) => {
    const cells = row.map((cell, index) => wrap(cell, widths[index]).split('\n'));
    const height = Math.max(...cells.map(({ length }) => length));
    return Array.from({ length: height }, (_, line) => cells.map((cell) => cell[line] ?? ''));
  });
  const used = widthsOf(lines, ({ length }) => length);
  return lines
    .map((cells) => (indent + cells.map((cell, index) => cell.padEnd(used[index])).join(GAP)).trimEnd())
    .join('\n');
}
