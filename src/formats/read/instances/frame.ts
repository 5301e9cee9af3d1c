import { InputError } from '../../../core/errors.js';
import type { Line } from '../source.js';
import type { Layout } from './header.js';
import { isLabel, roleOf } from './names.js';
import { COMMENT_MARK, cellsOf, type Grid, isNumeric, type Row, splitRows } from './rows.js';

const TYPE = /^(<\w+>|[iuf]\d+|u?int\d+|float\d*|double|integer|bigint|varchar|str|bool|cat|decimal\S*|)$/i;
const OMISSION = /^[\s|,;]*(\.{2,}|[…⋮·])([\s|,;]|$)|^#.{0,20}\d more rows?|^\s*\[ reached |^only showing top/;

/** A printed frame leaves out rows of a long table. data.table marks the place with a rule between numbered rows. */
export function refuseOmissions(lines: readonly Line[]): void {
  const gap = lines.find(
    ({ text }, index) => OMISSION.test(text) || (text.trim() === '---' && /^\s*\d+:/.test(lines[index - 1]?.text)),
  );
  if (gap)
    throw new InputError(`line ${gap.number}: jobs are left out here; print every row, or save them as CSV or JSON`);
}

const textOf = ({ lines }: Row): string => lines[0].text;

/** The rows below a header. Data frames print a column of row names first, and leave it out of the header. */
export function gridBelow(lines: readonly Line[], { start, header, delimiter, names }: Layout): Grid {
  const split = splitRows(lines.slice(start), delimiter);
  const isTypes = (cell: string): boolean => cell.split(' ').every((word) => TYPE.test(word));
  const rows = split.filter(({ cells }, index) => index > 1 || !cells.every(isTypes));
  const grid = { header, delimiter, names, rows };
  if (rows.length === 0) return grid;
  const framed = delimiter.startsWith(' ') || names.length === 1 ? indentedFrame(header.text, grid) : undefined;
  if (framed) return framed;
  // R's write.table quotes its row names. Numbers without quotes could as well be releases, before a nameless column.
  const isNamed = (row: Row): boolean =>
    row.cells.length === names.length + 1 &&
    row.cells.every((cell) => cell && !cell.startsWith('#')) &&
    (/^"\d+"/.test(textOf(row)) ? header.text.startsWith('"') : /^[a-z]\w*$/i.test(row.cells[0]));
  if (roleOf(names[0]) && !isLabel(names[0]) && rows.every(isNamed)) return { ...grid, names: ['', ...names] };
  if (delimiter === ' ') refuseSplitName(header, grid);
  return grid;
}

function wordsOf(line: string): { from: number; to: number }[] {
  return Array.from(line.matchAll(/\S+/g), ({ 0: word, index }) => ({ from: index, to: index + word.length }));
}

/** The first word of every row stands to the left of the whole header. */
function indentedFrame(header: string, grid: Grid): Grid | undefined {
  const words = wordsOf(header);
  // pandas gives the name of an index a line of its own.
  const first = textOf(grid.rows[0]).trim();
  const indexName = /^\p{L}\S*( \p{L}+)*$/u.test(first) ? first : '';
  const rows = grid.rows.slice(indexName ? 1 : 0);
  const indexLines = indexName ? grid.rows[0].lines : [];
  const texts = rows.map(textOf);
  const nameEnds = texts.map(
    (text) =>
      (/^\s*\S+( \S+)+(?= {2})/.exec(text.slice(0, words[0].from + 2)) ?? /^\s*\S+/.exec(text))?.[0].length ?? 0,
  );
  if (rows.length === 0 || COMMENT_MARK.test(header) || nameEnds.some((end) => end > words[0].from)) return undefined;
  const framed = (names: string[], cells: string[][]): Grid => ({
    ...grid,
    names: [indexName, ...names],
    rows: rows.map((row, index) => ({ ...row, cells: cells[index], lines: [...row.lines, ...indexLines] })),
  });

  // Columns are set flush right, which also tells a name of two words from two names.
  const edges = words
    .map(({ to }) => to)
    .filter((to) => texts.every((text) => /^\S\s?$/.test(text.slice(to - 1, to + 1))));
  const cut = (text: string, from: number): string[] =>
    edges.map((to, column) =>
      text.slice(edges[column - 1] ?? from, column === edges.length - 1 ? undefined : to).trim(),
    );
  const names = cut(header, 0);
  const cells = texts.map((text, index) => [text.slice(0, nameEnds[index]).trim(), ...cut(text, nameEnds[index])]);
  const isMerged = names.some((name, column) => /\s/.test(name) && cells.every((row) => /\s/.test(row[column + 1])));
  if (edges.at(-1) === words.at(-1)?.to && !isMerged && !cells.some((row) => row.includes('')))
    return framed(names, cells);

  for (const delimiter of ['  ', ' '] as const) {
    const spaced = cellsOf(header, delimiter);
    const split = texts.map((text) => cellsOf(text, delimiter));
    if (split.every(({ length }) => length === spaced.length + 1)) return framed(spaced, split);
  }
  return undefined;
}

/** A frame whose header lost its indent has a cell more than it has names, which a name of two words can hide. */
function refuseSplitName({ number, text: header }: Line, { names, rows }: Grid): void {
  const spaced = cellsOf(header, '  ');
  const labels = new Set(rows.map(({ cells }) => cells[0]));
  const mayBeLabels = labels.size === rows.length && [...labels].every((label) => /^\d+$/.test(label));
  const isOneName = (name: string): boolean => name.split(' ').some((word) => !roleOf(word) && !isNumeric(word));
  const joined = spaced.find((name) => name.includes(' ') && isOneName(name));
  if (!joined || !mayBeLabels || spaced.length < 2 || spaced.length >= names.length || roleOf(names[0]) === 'label')
    return;
  const words = wordsOf(header);
  const isUnder = (row: Row): boolean =>
    wordsOf(textOf(row)).every(({ from, to }, column) => from < words[column]?.to && to > words[column].from);
  if (!rows.every(isUnder))
    throw new InputError(
      `line ${number}: "${joined}" may be one name, and the first column row labels; give each column a name of one word`,
    );
}
