import { InputError } from '../../../core/errors.js';
import { plainMaths } from './maths.js';
import { FINDING_HEADING, MACHINES_LINE } from './statements.js';

const TEX_BEGIN = /^.*?\\begin\{(?:tabular|longtable|array)\}(?:\[\w\])?\{(?:[^{}]|\{[^{}]*\})*\}/;
const TEX_END = /\\end\{(?:tabular|longtable|array)\}.*/;
const TEX_ROW_END = /\\\\(?:\[[^\]]*\])?|\\tabularnewline\b/;
const TEX_RULE = /\\(?:(?:top|mid|bottom)rule|hline|addlinespace|endhead)\b|\\c(?:midrule|line)(?:\(\w*\))?\{[\d-]*\}/g;
/** Beneath a table of ours, a line gives the number for which a cell such as `$p_{3}$` stands. */
const TEX_DEFINITION = /^\s*\\multicolumn\{\d+\}\{(?:[^{}]|\{[^{}]*\})*\}\{\$([rp]_\{\d+\}) = (.*)\$\}\s*\\\\\s*$/;
const TEX_NAME = /(?<=& )\$([rp]_\{\d+\})\$(?= (?:&|\\\\))/g;
const SUPREMA_HEADER = /^\W*jobs at most\W+supremum\W*$/i;
const PRINTED_HEADER = /^\s*jobs?\s+release\s+size\s*$/;
/** A chart, a story or the next step follows the table that we print. */
const PRINTED_SEQUEL = /^\s*(ALG M\d|At [\d(sξ]|Next, )/;
/** Where a row is too wide for the screen, we print its size on the line below. */
const WITHOUT_SIZE = /^\s*J\d\S*(?: J\d+)? {2,}\S+(?: [-+] \S+)?\s*$/;
const SIZE_ALONE = /^\s+[\d(sξ-]\S*(?: [-+] \S+)?\s*$/;
const MOVES_HEADER = /^\W*move\W+after\W+release\W+sizes\W*$/i;

/** Blanks what surrounds the table in a page of LaTeX, of Markdown or of our own output. Lines keep their numbers. */
export function tableLines(page: readonly string[]): string[] {
  const lines = page.some((line) => TEX_BEGIN.test(line) || (line.includes('&') && /\\\\\s*($|%|\\)/.test(line)))
    ? texRows(withDefinitions(page))
    : barredRows(printedRows(page));
  const moves = lines.findIndex((line) => line.length < 200 && MOVES_HEADER.test(line));
  if (moves >= 0)
    throw new InputError(
      `line ${moves + 1}: these are an adversary's moves, a tree of instances; list the jobs of one play`,
    );
  return withoutSuprema(lines);
}

/** An exported proof has a table of its suprema above that of its tight instance. */
function withoutSuprema(lines: string[]): string[] {
  const start = lines.findIndex((line) => line.length < 200 && SUPREMA_HEADER.test(line));
  if (start < 0) return lines;
  const end = lines.findIndex((line, index) => index > start && /release/i.test(line));
  if (end < 0) throw new InputError(`line ${start + 1}: these are a proof's suprema; give its table of jobs`);
  return lines.fill('', start, end);
}

function withDefinitions(page: readonly string[]): string[] {
  const values = new Map<string, string>();
  const lines = page.map((line) => {
    const [, name, value] = TEX_DEFINITION.exec(line) ?? [];
    if (name) values.set(name, `$${value}$`);
    return name ? '' : line;
  });
  return lines.map((line) => line.replace(TEX_NAME, (cell, name) => values.get(name) ?? cell));
}

function printedRows(lines: readonly string[]): readonly string[] {
  const header = lines.findIndex((line) => PRINTED_HEADER.test(line));
  if (header < 0) return lines;
  const hasHeading = lines.slice(0, header).some((line) => FINDING_HEADING.test(line));
  const end = lines.findIndex((line, index) => index > header && PRINTED_SEQUEL.test(line));
  const rows = lines.map((line, index) => ((hasHeading && index < header) || (end >= 0 && index >= end) ? '' : line));
  for (let row = header + 1; row + 1 < rows.length; row++)
    if (WITHOUT_SIZE.test(rows[row]) && SIZE_ALONE.test(rows[row + 1]))
      rows.splice(row, 2, `${rows[row].trimEnd()}  ${rows[row + 1].trim()}`, '');
  return rows;
}

/** Where rows begin with a bar, a paragraph without one is prose, unless it is like a row. */
function barredRows(page: readonly string[]): string[] {
  const lines = page.map((line) =>
    line
      .replace(/<!--.{0,200}?-->/g, '')
      .replace(/[│┃║┆┊]/g, '|')
      .replace(/[─-╿]/g, '-'),
  );
  const isBarred = (line: string): boolean => /^\s*\|/.test(line);
  if (!lines.some(isBarred)) return lines;
  const paragraphs: string[][] = [[]];
  for (const line of lines) {
    paragraphs[paragraphs.length - 1].push(line);
    if (!line.trim()) paragraphs.push([]);
  }
  const isKept = (line: string): boolean =>
    /(?<!\\)\|/.test(line) || /^\s*\w*[\s,;]+\d[\d\s,;./]*$/.test(line.slice(0, 200));
  return paragraphs.flatMap((paragraph) =>
    paragraph.some(isKept) ? paragraph : paragraph.map((line) => (MACHINES_LINE.test(line.slice(0, 200)) ? line : '')),
  );
}

/** The rows of every tabular, or rows pasted without one, with bars between their cells. */
function texRows(page: readonly string[]): string[] {
  const isBare = !page.some((line) => TEX_BEGIN.test(line));
  let isInside = isBare;
  let row = '';
  const rows = page.flatMap((whole) => {
    if (MACHINES_LINE.test(whole.slice(0, 200))) return whole;
    const line = whole.replace(/(?<!\\)%.*/, '');
    isInside ||= TEX_BEGIN.test(line);
    if (!isInside) return '';
    const ends = TEX_END.test(line);
    const parts = line.replace(TEX_BEGIN, '').replace(TEX_END, '').replace(TEX_RULE, '').trim().split(TEX_ROW_END);
    if (row) parts[0] = `${row} ${parts[0]}`;
    row = ends ? '' : (parts.pop() as string);
    isInside = isBare || !ends;
    const filled = parts.filter((part) => part.trim());
    return filled.length ? filled : '';
  });
  return [...rows, row].map((cells) =>
    cells && !MACHINES_LINE.test(cells.slice(0, 200))
      ? `| ${cells.split('&').map(plainMaths).join(' | ').replaceAll('--', '–')} |`
      : cells,
  );
}
