import { InputError } from '../../../core/errors.js';
import type { Line, Source } from '../source.js';
import { plainMaths } from './maths.js';
import { FINDING_HEADING, machinesIn } from './statements.js';

const TEX_BEGIN = /\\begin\{(?:tabular|longtable|array)\}(?:\[\w\])?\{(?:[^{}]|\{[^{}]*\})*\}/;
const TEX_END = /\\end\{(?:tabular|longtable|array)\}/;
const TEX_BEFORE = new RegExp(`^.*?(?=${TEX_BEGIN.source})`);
const TEX_AFTER = new RegExp(`(?<=${TEX_END.source}).*`);
const TEX_ROW_END = /\\\\(?:\[[^\]]*\])?|\\tabularnewline\b/;
const TEX_RULE = /\\(?:(?:top|mid|bottom)rule|hline|addlinespace|endhead)\b|\\c(?:midrule|line)(?:\(\w*\))?\{[\d-]*\}/g;
/** Beneath a table of ours, a line gives the number for which a cell such as `$p_{3}$` stands. */
const TEX_DEFINITION = /^\s*\\multicolumn\{\d+\}\{(?:[^{}]|\{[^{}]*\})*\}\{\$([rp]_\{\d+\}) = (.*)\$\}\s*\\\\\s*$/;
const TEX_NAME = /(?<=& )\$([rp]_\{\d+\})\$(?= (?:&|\\\\))/g;
const PRINTED_HEADER = /^\s*jobs?\s+release\s+size\s*$/;
/** A chart, a story or the next step follows the table that we print. */
const PRINTED_SEQUEL = /^\s*(ALG M\d|At [\d(sξ]|Next, )/;
/** Where a row is too wide for the screen, we print its size on the line below. */
const WITHOUT_SIZE = /^\s*J\d\S*(?: J\d+)? {2,}\S+(?: [-+] \S+)?\s*$/;
const SIZE_ALONE = /^\s+[\d(sξ-]\S*(?: [-+] \S+)?\s*$/;
const MOVES_HEADER = /^\W*move\W+after\W+release\W+sizes\W*$/i;

/** The lines of the table in a page of LaTeX, of Markdown or of our own output. */
export function tableLines(page: readonly Line[], source: Source): Line[] {
  const isTex = page.some(({ text }) => TEX_BEGIN.test(text) || (text.includes('&') && /\\\\\s*($|%|\\)/.test(text)));
  const lines = isTex ? texRows(withDefinitions(page), source) : barredRows(printedRows(page), source);
  const moves = lines.find(({ text }) => text.length < 200 && MOVES_HEADER.test(text));
  if (!moves) return lines;
  throw new InputError(
    `line ${moves.number}: these are an adversary's moves, a tree of instances; list the jobs of one play`,
  );
}

function withDefinitions(page: readonly Line[]): Line[] {
  const definitions = new Map<string, { value: string; line: Line }>();
  const lines = page.filter((line) => {
    const [, name, value] = TEX_DEFINITION.exec(line.text) ?? [];
    if (name) definitions.set(name, { value, line });
    return !name;
  });
  for (const line of lines)
    line.text = line.text.replace(TEX_NAME, (cell, name) => {
      const definition = definitions.get(name);
      if (definition) definition.line.isUsed = true;
      return definition ? `$${definition.value}$` : cell;
    });
  return lines;
}

function printedRows(lines: readonly Line[]): readonly Line[] {
  const header = lines.findIndex(({ text }) => PRINTED_HEADER.test(text));
  if (header < 0) return lines;
  const hasHeading = lines.slice(0, header).some(({ text }) => FINDING_HEADING.test(text));
  const end = lines.findIndex(({ text }, index) => index > header && PRINTED_SEQUEL.test(text));
  const rows = lines.slice(hasHeading ? header : 0, end < 0 ? undefined : end);
  for (const [index, row] of rows.entries()) {
    const next = rows[index + 1];
    if (next && WITHOUT_SIZE.test(row.text) && SIZE_ALONE.test(next.text))
      [row.text, next.text] = [`${row.text.trimEnd()}  ${next.text.trim()}`, ''];
  }
  return rows;
}

/** Where rows begin with a bar, a paragraph without one is prose, unless it is like a row. */
function barredRows(lines: readonly Line[], source: Source): Line[] {
  const paragraphs: Line[][] = [];
  for (const [index, line] of lines.entries()) {
    source.cut(line, /<!--.{0,200}?-->/);
    line.text = line.text.replace(/[│┃║┆┊]/g, '|').replace(/[─-╿]/g, '-');
    if (line.number !== lines[index - 1]?.number + 1) paragraphs.push([]);
    if (line.text.trim()) paragraphs[paragraphs.length - 1].push(line);
  }
  if (!lines.some(({ text }) => /^\s*\|/.test(text))) return paragraphs.flat();
  const isRow = ({ text }: Line): boolean =>
    /(?<!\\)\|/.test(text) || /^\s*\w*[\s,;]+\d[\d\s,;./]*$/.test(text.slice(0, 200));
  return paragraphs.flatMap((paragraph) => (paragraph.some(isRow) ? paragraph : paragraph.filter(machinesIn)));
}

/** The rows of every tabular, or rows pasted without one. They replace their lines, with bars between their cells. */
function texRows(page: readonly Line[], source: Source): Line[] {
  const isBare = !page.some(({ text }) => TEX_BEGIN.test(text));
  let isInside = isBare;
  let begun = '';
  const last = page.findLast((line) => !machinesIn(line));
  return page.flatMap((line, index) => {
    if (machinesIn(line)) return line;
    source.cut(line, /(?<!\\)%.*/);
    isInside ||= TEX_BEGIN.test(line.text);
    if (!isInside) return [];
    for (const outside of [TEX_BEFORE, TEX_AFTER]) source.cut(line, outside);
    const ends = TEX_END.test(line.text);
    // A row may go on in the next line, but a line without a cell of its own would vanish in that row's first cell.
    const isAlone = !begun && !line.text.includes('&') && !/^\s*&/.test(page[index + 1]?.text ?? '');
    const inside = line.text.replace(TEX_BEGIN, '').replace(TEX_END, '').replace(TEX_RULE, '');
    if (isAlone && !ends && /^\s*[^\s\d]\D*$/.test(inside.replace(TEX_ROW_END, ''))) return [];
    const rows = `${begun} ${inside}`.split(TEX_ROW_END).map((row) => row.trim());
    [begun, isInside, line.text] = [
      ends || isAlone || line === last ? '' : (rows.pop() as string),
      isBare || !ends,
      '',
    ];
    const barred = (row: string): string => `| ${row.split('&').map(plainMaths).join(' | ').replaceAll('--', '–')} |`;
    return rows.filter(Boolean).map((row) => source.line(line.number, barred(row)));
  });
}
