import { parse } from 'csv-parse/sync';
import { InputError, messageOf } from '../../../core/errors.js';

export interface TableRow {
  line: number;
  /** Where the table lay on its side, the job's place in its line. */
  column?: number;
  cells: string[];
}

export interface Grid {
  /** The number of the header's line, or 0. */
  start: number;
  delimiter: Delimiter;
  names: string[];
  rows: TableRow[];
}

/** Two spaces stand for aligned columns whose cells may hold single spaces, and one space for any white space. */
export const DELIMITERS = ['\t', ';', ',', '|', '  ', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

/** A label such as #3, or a spreadsheet's error such as #N/A, begins a row of data and not a comment. */
const COMMENT = /^(#|\/\/|%)(?!\d+$|N\/A$|NV$|[A-Z/\d]+[!?]$)/;

const NUMERIC = /^[(+-]*([\d.]|sqrt|√)[\d.,/*+\-()e√\s]*(sqrt[\d.,/*+\-()e\s]*)*$/i;

export function isNumeric(cell: string): boolean {
  return cell.length < 2000 && NUMERIC.test(cell);
}

/**
 * A quotation mark may open a cell that spans lines. One in a comment, or a stray one in a note, would swallow the
 * jobs that follow, so comments lose theirs, and a cell that holds what looks like a further job is refused.
 */
function withoutStrayQuotes(lines: readonly string[], separator: string, firstLine: number): string[] {
  let open: { line: number; jobs: number } | undefined;
  return lines.map((line, index) => {
    if (!open && !line.includes('"')) return line;
    const cells = line.split(separator).map((cell) => cell.trim());
    const begun = open ?? { line: firstLine + index, jobs: 0 };
    let isOpen = open !== undefined;
    for (const [place, cell] of cells.entries()) {
      const isComment = place === 0 ? COMMENT.test(cell) : /^#(\s|$)/.test(cell);
      if (!isOpen && isComment) return [...cells.slice(0, place), '#'].join(separator);
      const marks = cell.split('"').length - 1;
      if (marks % 2 === 1 && (isOpen || cell.startsWith('"'))) isOpen = !isOpen;
    }
    if (cells.filter(isNumeric).length >= 2 && ++begun.jobs > 1)
      throw new InputError(
        `line ${begun.line}: a quotation mark is not closed, and would hide the job on line ${firstLine + index}`,
      );
    open = isOpen ? begun : undefined;
    return line;
  });
}

/** Splits lines into cells, leaving out blank rows, comments and rules. `firstLine` is the number of the first. */
export function splitRows(lines: readonly string[], delimiter: Delimiter, firstLine: number, most: number): TableRow[] {
  const isSpaced = delimiter.startsWith(' ');
  const gap = delimiter === ' ' ? /\s+/g : /\s{2,}|\t/g;
  const rows: TableRow[] = [];
  try {
    const separator = isSpaced ? '\t' : delimiter;
    const separated = lines.map((line) => (isSpaced ? line.trim().replace(gap, '\t') : line));
    parse(withoutStrayQuotes(separated, separator, firstLine).join('\n'), {
      delimiter: separator,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record: (record: string[], { lines: line }): null => {
        const cells = record.map((cell) => cell.trim().replace(/^["“”](.*)["“”]$/s, '$1'));
        if (cells.some((cell) => /[^-=:+\s]/.test(cell)) && !COMMENT.test(cells[0]))
          rows.push({ line: firstLine + line - 1, cells });
        if (rows.length > most) throw new InputError(`the table has more than the limit of ${most} jobs`);
        return null;
      },
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    const line = (rows.at(-1)?.line ?? firstLine - 1) + 1;
    throw new InputError(
      `line ${line}: ${/quote/i.test(messageOf(error)) ? 'a quotation mark is not closed' : messageOf(error)}`,
    );
  }
  return rows;
}

/** The cells of one line that may be a header, even a commented one, or may be anything at all. */
export function cellsOf(line: string, delimiter: Delimiter): string[] {
  try {
    const isComment = /^\s*(#|\/\/|%)/.test(line);
    const cells = splitRows([line.replace(/^\s*(#|\/\/|%)/, '')], delimiter, 1, 1)[0]?.cells ?? [];
    return isComment && cells.some((cell) => cell.length > 30) ? [] : cells;
  } catch {
    return [];
  }
}
