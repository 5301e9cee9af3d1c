import { InputError, quoted } from '../../../core/errors.js';
import { isNumbering } from './groups.js';
import { plainMaths } from './maths.js';
import { isLabel } from './names.js';
import type { Row } from './rows.js';

const TOTAL = /^\W*(grand |sub-? ?)?totals?\W*$/i;
const BARE_SUMMARY = /^\W*(sum|avg|average|mean)\W*$/i;
const SUMMARY =
  /^([Σ∑Ø⌀]|all( jobs)?)$|(\b|_)((sub)?total[es]?|sum(m[ae])?|somme|gesamt|overall|avg|average|mean|min|max|m(in|ax)imum)(\b|_)/i;

/** For a row that has too few or too many cells to be a job. */
export function isSummaryWord(word: string): boolean {
  return TOTAL.test(word) || BARE_SUMMARY.test(word);
}

/** The column of labels, or else the first one. A sheet has "Total" in its first cell, whatever stands above it. */
function labelsOf(names: readonly string[], rows: readonly Row[], times: readonly number[]): string[] {
  const filled = [...names.keys()].filter((column) => rows.some(({ cells }) => cells[column]));
  const named = filled.filter((column) => names[column] && isLabel(names[column]));
  const [column] = [...named, filled[0]].filter((place) => !times.includes(place));
  return rows.map(({ cells }) => {
    const word = SUMMARY.test(cells[filled[0]] ?? '') ? cells[filled[0]] : cells.find(isSummaryWord);
    return plainMaths(cells[column] || (word ?? ''));
  });
}

/** Leaves out rows of totals or averages. A job may be called "sum" too, so a row's size has to bear its label out. */
export function withoutSummaries(
  { names, rows: all }: { names: readonly string[]; rows: readonly Row[] },
  { release, size }: { release: number; size: number },
  sizeOf: (row: Row) => string,
  notes: string[],
): Row[] {
  const labels = new Map(labelsOf(names, all, [release, size]).map((label, index) => [all[index], label]));
  const labelOf = (row: Row): string => labels.get(row) ?? '';
  const isWorded = (row: Row): boolean => SUMMARY.test(labelOf(row));
  const hasRelease = ({ cells }: Row): boolean => release < 0 || /[\dξε]/.test(cells[release] ?? '');
  const found = new Set(all.filter((row) => TOTAL.test(labelOf(row)) || (isWorded(row) && !hasRelease(row))));
  const rows = all.filter((row) => !found.has(row));
  const jobs = rows.slice(0, rows.findLastIndex((row) => labelOf(row) && !isWorded(row)) + 1);
  if (jobs.length > 0 && !isNumbering(rows.map(labelOf))) {
    const sizes = jobs.map((row) => approximately(sizeOf(row)));
    const sum = sizes.reduce((total, one) => total + one);
    // A row without a label stands out only if all others have one, and if its size does.
    const standsOut = (row: Row): boolean =>
      jobs.length > 1 && jobs.every(labelOf) && sizes.some((one) => !shows(sizeOf(row), one));
    const isBorneOut = (row: Row): boolean =>
      [sum, sum / jobs.length].some((figure) => shows(sizeOf(row), figure)) &&
      (isWorded(row) ? !/^m(in|ax)/i.test(labelOf(row)) : standsOut(row));
    const below = jobs.some(isWorded) ? [] : rows.slice(jobs.length);
    if (below.every(isBorneOut)) for (const row of below) found.add(row);
    const unclear = [...below.filter(isWorded), ...rows.filter((row) => BARE_SUMMARY.test(labelOf(row)))].find(
      (row) => !found.has(row),
    );
    if (unclear)
      throw new InputError(
        `${unclear.place}: ${quoted(labelOf(unclear))} could be a job or a summary; rename or delete it`,
      );
    const odd = jobs.filter((row) => isWorded(row) || (row === jobs.at(-1) && !/\d/.test(labelOf(row))));
    const half = odd.find((row) => shows(sizeOf(row), sum / 2));
    if (half && jobs.length > 2)
      notes.push(`${half.place} was read as a job, although its size is the sum of the others`);
  }
  for (const { place, lines } of found) {
    notes.push(`${place} is a summary, not a job, and was skipped`);
    for (const line of lines) line.isUsed = true;
  }
  return all.filter((row) => !found.has(row));
}

function approximately(text: string): number {
  const [top, bottom = 1] = text.split('/');
  return Number(top) / Number(bottom);
}

/** A sheet rounds a figure to the decimals that it shows. */
function shows(text: string, figure: number): boolean {
  const decimals = text.split('.')[1]?.length;
  return Math.abs(approximately(text) - figure) <= 1e-9 * figure + (decimals ? 0.5 * 10 ** -decimals : 0);
}
