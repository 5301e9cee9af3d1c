import { parse } from 'csv-parse/sync';
import { InputError, messageOf } from '../../../core/errors.js';
import { LIMITS } from '../../../core/limits.js';
import { checkJobCount } from '../../../core/model/instance.js';
import type { Line } from '../source.js';

export interface Row {
  place: string;
  cells: string[];
  /** The lines that are used if the row is. */
  lines: readonly Line[];
}

export interface Grid {
  /** The line that names the columns, if one does. */
  header?: Line;
  delimiter: Delimiter;
  names: string[];
  rows: Row[];
}

/** Two spaces stand for aligned columns whose cells may hold single spaces, and one space for any white space. */
export const DELIMITERS = ['\t', ';', ',', '|', '  ', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

export const COMMENT_MARK = /^\s*(#|\/\/|%)/;
/** Such as #N/A and #DIV/0!, which a spreadsheet shows in place of a number. */
export const SHEET_ERROR = /^#(N\/A|NV|[A-Z/\d]+[!?])$/;
/** Such as rows of types and of totals. */
const SPARE_ROWS = 10;
const NUMERIC = /^[(+-]*([\d.]|sqrt|√)[\d.,/*+\-()e√\s]*(sqrt[\d.,/*+\-()e\s]*)*$/i;

export function isNumeric(cell: string): boolean {
  return cell.length < 2000 && NUMERIC.test(cell);
}

/** A mark may also begin a label, as in #42b or "% one". Then numbers follow it, and the line is a row. */
function isComment([first, ...rest]: readonly string[]): boolean {
  if (/^(#+(\s|$)|\/\/|%)/.test(first)) return true;
  const isRow = SHEET_ERROR.test(first) || rest.some((cell) => isNumeric(cell.replace(/"/g, '').replace(/[ξε]/g, '1')));
  return /^"?(#|\/\/|%)/.test(first) && !isRow;
}

/**
 * A quotation mark may open a cell that spans lines. One in a comment, or a stray one in a note, would swallow the
 * jobs that follow, so comments are emptied or lose theirs, and a cell that holds what looks like a further job is refused.
 */
function withoutComments(lines: readonly Line[], texts: readonly string[], separator: string): string[] {
  let open: { line: Line; jobs: number } | undefined;
  return texts.map((text, index) => {
    if (!open && !/["#%]|\/\//.test(text)) return text;
    const cells = text.split(separator).map((cell) => cell.trim());
    if (!open && isComment(cells)) return '';
    const begun = open ?? { line: lines[index], jobs: 0 };
    let isOpen = open !== undefined;
    for (const [place, cell] of cells.entries()) {
      if (!isOpen && /^#(\s|$)/.test(cell))
        return [...cells.slice(0, place), ...cells.slice(place).map((rest) => rest.replaceAll('"', ''))].join(
          separator,
        );
      const marks = cell.split('"').length - 1;
      if (marks % 2 === 1 && (isOpen || cell.startsWith('"'))) isOpen = !isOpen;
    }
    if (cells.filter(isNumeric).length >= 2 && ++begun.jobs > 1)
      throw new InputError(
        `line ${begun.line.number}: a quotation mark is not closed, and would hide the job on line ${lines[index].number}`,
      );
    open = isOpen ? begun : undefined;
    return text;
  });
}

/** Splits lines into cells, leaving out blank rows, comments and rules. `texts` may spell the lines differently. */
export function splitRows(
  lines: readonly Line[],
  delimiter: Delimiter,
  texts: readonly string[] = lines.map(({ text }) => text),
): Row[] {
  const isSpaced = delimiter.startsWith(' ');
  const [separator, gap] = [isSpaced ? '\t' : delimiter, delimiter === ' ' ? /\s+/g : /\s{2,}|\t/g];
  const separated = isSpaced ? texts.map((text) => text.trim().replace(gap, '\t')) : texts;
  const rows: Row[] = [];
  let done = 0;
  try {
    parse(withoutComments(lines, separated, separator).join('\n'), {
      delimiter: separator,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record: (record: string[], { lines: end }): null => {
        const cells = record.map((cell) => cell.trim().replace(/^["“”](.*)["“”]$/s, '$1'));
        if (cells.some((cell) => /[^-=:+\s]/.test(cell)))
          rows.push({ place: `line ${lines[done].number}`, cells, lines: lines.slice(done, end) });
        if (rows.length > LIMITS.jobs + SPARE_ROWS) checkJobCount(rows.length);
        done = end;
        return null;
      },
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = /quote/i.test(messageOf(error)) ? 'a quotation mark is not closed' : messageOf(error);
    throw new InputError(`line ${lines[done].number}: ${cause}`);
  }
  return rows;
}

/** The cells of one line that may be a header, even a commented one, or may be anything at all. */
export function cellsOf(text: string, delimiter: Delimiter): string[] {
  try {
    const cells = splitRows([{ number: 1, text: text.replace(COMMENT_MARK, '') }], delimiter)[0]?.cells ?? [];
    return COMMENT_MARK.test(text) && cells.some((cell) => cell.length > 30) ? [] : cells;
  } catch {
    return [];
  }
}
