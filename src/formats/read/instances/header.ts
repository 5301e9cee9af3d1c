import { InputError } from '../../../core/errors.js';
import type { Line } from '../source.js';
import { type ColumnChoice, isColumnFor } from './columns.js';
import { COMMENT_MARK, cellsOf, DELIMITERS, type Grid, isNumeric } from './rows.js';
import { machinesIn } from './statements.js';

const HEADER_SEARCH_LINES = 100;

export interface Layout extends Omit<Grid, 'rows'> {
  header: Line;
  /** The index of the first line of the rows. */
  start: number;
}

/** The first lines, cut short, so that no pattern has to backtrack through a huge one. */
export function topOf(lines: readonly Line[]): string[] {
  return lines.slice(0, HEADER_SEARCH_LINES).map(({ text }) => text.slice(0, 2000));
}

/** The last line before the numbers that names the columns, so that a title such as "release and size" loses. */
export function findHeader(lines: readonly Line[], choice: ColumnChoice): Layout | undefined {
  const has = ({ names }: Layout, role: 'release' | 'size'): boolean => isColumnFor(role, names, choice);
  const fitsNextRow = ({ start, delimiter, names }: Layout): boolean => {
    const next = lines.slice(start, start + HEADER_SEARCH_LINES).find(({ text }) => /\d/.test(text));
    return cellsOf(next?.text.slice(0, 1e5) ?? '', delimiter).length === names.length;
  };
  let best: Layout | undefined;
  let partial: Layout | undefined;
  let unknown: Layout | undefined;
  const numbers: Line[] = [];
  for (const [index, text] of topOf(lines).entries()) {
    const header = lines[index];
    const layouts = DELIMITERS.map((delimiter) => {
      const joined = delimiter === ' ' ? text.replace(/ +(?=(times?|dates?|id)\b|[([])/gi, '_') : text;
      return { header, start: index + 1, delimiter, names: cellsOf(joined, delimiter) };
    });
    const isComment = /^\s*#/.test(text);
    if (!isComment && layouts.some(({ names }) => names.filter(isNumeric).length >= 2)) {
      if (best) break;
      if (layouts.some(({ names }) => names.length >= 2 && names.every(isNumeric))) numbers.push(header);
    }
    const complete = layouts.filter((layout) => has(layout, 'size') && has(layout, 'release'));
    if (complete.length && !(best && isComment)) {
      // One line of numbers above a header is a count. More are jobs, which would be lost.
      if (numbers.length > 1)
        throw new InputError(
          `line ${numbers[0].number}: these numbers stand above the header on line ${header.number}; move or delete them`,
        );
      best = complete.find(fitsNextRow) ?? complete[0];
    }
    if (/^\s*(#|;\s)/.test(text)) continue;
    const words = layouts.filter(({ names }) => !names.some(isNumeric));
    const named = words.filter((layout) => has(layout, 'size') || has(layout, 'release'));
    partial ??= named.find(fitsNextRow) ?? named[0];
    if (numbers.length > 0 || COMMENT_MARK.test(text) || machinesIn(header)) continue;
    unknown ??= words.find((layout) => layout.names.filter(Boolean).length >= 2 && fitsNextRow(layout));
  }
  return best ?? partial ?? unknown;
}
