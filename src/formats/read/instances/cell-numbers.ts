import { InputError, quoted } from '../../../core/errors.js';
import { plainMaths } from './maths.js';

type Mark = '.' | ',';

const GROUPED = { '.': /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/, ',': /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/ };
/** Such as 1,234: one and a bit, or over a thousand. */
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;
/** Tabs part cells, and never thousands. */
export const SPACED_THOUSANDS = /^[1-9]\d{0,2}( \d{3})+([.,]\d*)?$/;
const DATE = /^\d{1,4}([/.-])\d{1,2}\1\d{1,4}$|^\d{1,2}[-. ]+[a-z]{3}\b|^[a-z]{3}[-. ]+\d+$/i;

/** Undoes what a spreadsheet adds to keep a cell as text, and spaces or apostrophes between thousands. */
function bare(cell: string): string {
  const text = plainMaths(cell.replace(/^="(.*)"$|^'(.*?)'?$|^`(.*)`$|^\*\*(.*)\*\*$/, '$1$2$3$4')).trim();
  return SPACED_THOUSANDS.test(text.replace(/[\p{Zs}'’]/gu, ' ')) ? text.replace(/[\s'’]/g, '') : text;
}

/** The decimal mark that a cell shows beyond doubt. */
function markOf(text: string): Mark | undefined {
  if (EITHER_WAY.test(text)) return undefined;
  if (GROUPED['.'].test(text)) return ',';
  if (GROUPED[','].test(text)) return '.';
  return text.includes(',') ? ',' : text.includes('.') ? '.' : undefined;
}

/** Makes the reader for one table's numbers. A table's clear numbers settle how its doubtful ones are meant. */
export function cellReader(cells: readonly string[], delimiter: string): (cell: string) => string {
  const texts = cells.map(bare);
  const marks = new Set(texts.map(markOf));
  const customary: Mark = delimiter === ';' ? ',' : '.';
  const decimalMarks = (['.', ','] as const).filter((mark) => marks.has(mark));
  const settled = decimalMarks.length === 0 ? customary : decimalMarks.length === 1 ? decimalMarks[0] : undefined;
  // A typed table may mix decimal marks, so it takes 1,200.5 or a sheet's quoted "1,000" to show that thousands are marked.
  const isGrouped = (text: string): boolean => markOf(text) !== undefined && /[.,].*[.,]/.test(text);
  const marksThousands = settled && ((delimiter === ',' && marks.has('.')) || texts.some(isGrouped));
  return (cell) => {
    const text = bare(cell);
    if (DATE.test(text))
      throw new InputError(
        `${quoted(cell)} looks like a date; a spreadsheet may have converted a fraction, so format the column as text`,
      );
    if (/alpha|beta|gamma|rho|[α-δζ-νο-ω]/.test(text))
      throw new InputError(`${quoted(cell)} depends on a parameter; put in its value, or export without --formula`);
    if (EITHER_WAY.test(text) && !marksThousands && !(settled && text.includes(settled))) {
      throw new InputError(`${quoted(cell)} is ambiguous; write ${text.replace(/[.,]/, '')} or ${text}0`);
    }
    const decimalMark = markOf(text) ?? settled;
    const thousandsMark = decimalMark === ',' ? '.' : ',';
    return (GROUPED[thousandsMark].test(text) ? text.replaceAll(thousandsMark, '') : text).replaceAll(',', '.');
  };
}
