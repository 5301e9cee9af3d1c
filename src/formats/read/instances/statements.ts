import { at, InputError, quoted } from '../../../core/errors.js';
import { Exact } from '../../../core/numbers/exact.js';
import { parseExact, readBack } from '../../../core/numbers/parse.js';
import type { Line, Source } from '../source.js';
import { plainMaths, symbolNamed } from './maths.js';

const MACHINES_LINE = /^[#/%\s"]*(?:m|machines)[\s"]*[=:,;\s][\s"]*(\d+)[\s",;]*$/i;
export const FINDING_HEADING = /^\W*Finding [0-9a-f]+: .* on ([\d,]+) machines?, ([\d,]+) jobs?/;
const PROPOSITION = /\bon ([\d,]+) machines?,? (?:the competitive ratio of|among instances of at most)/i;
/** In the proof of a proposition about every m. */
const ONE_COUNT = /\b(?:First|For example,) let \$?m = (\d+)/;
const JOBS_ANNOUNCED = /^\W*Consider the following ([\d,]+) jobs?/;
/** As tibble, polars, pandas and psql give the length of a frame. */
const FRAME_LENGTH =
  /^\s*(?:# A tibble: ([\d,]+) [×x]|shape: \(([\d_]+),|\[(\d+) rows x \d+ columns\]|\((\d+) rows?\))/;
const SMALL_VALUE =
  /(?:^[#%/\s]*|\(?\b(?:at|with|where|for|[Ll]et|[Tt]ake) )\$?\\?(ξ|ε|xi|eps|(?:var)?epsilon) ?= ?((?:\d|\\frac)[^\s$,;:)]*?)\$?(?:\)|[.,;:]?(?=\s*$| -->))/;
const XI_RANGE = /\b0 < (?:ξ|\\xi) < ([^\s$]+?)\$?\.?\s*$/;
const DEFAULT_XI = Exact.of(1, 1_000_000);
const LONGEST_LINE = 5000;

/** What the words around the jobs say about them. */
export interface Statements {
  /** The text without those lines and remarks that would pass for jobs. */
  lines: Line[];
  machines: string[];
  jobs?: number;
  rows?: { count: number; line: Line };
  valueFor(symbol: string): string | undefined;
}

export function statementsIn(page: readonly Line[], source: Source): Statements {
  const found: Omit<Statements, 'lines' | 'valueFor'> = { machines: [] };
  const values = new Map<string, { exact: string; remark?: Line }>();
  const digits = (count: string): string => count.replace(/\D/g, '');
  let xiMax: string | undefined;
  const readValue = (line: Line): void => {
    const [, name, value] = SMALL_VALUE.exec(line.text) ?? [];
    if (!name) return;
    const symbol = symbolNamed(name.replace(/^var/, ''));
    const exact = String(parseExact(plainMaths(value)));
    const known = values.get(symbol)?.exact ?? exact;
    if (known !== exact) throw new InputError(`${symbol} is both ${known} and ${exact}; keep one`);
    values.set(symbol, { exact, remark: source.cut(line, SMALL_VALUE) });
  };
  const lines = page.filter((line) => {
    const { number, text } = line;
    if (text.length > LONGEST_LINE || !/[a-zξε]/i.test(text)) return true;
    const heading = FINDING_HEADING.exec(text);
    const machines = (heading ?? PROPOSITION.exec(text) ?? ONE_COUNT.exec(text))?.[1];
    if (machines) found.machines.push(digits(machines));
    const jobs = heading?.[2] ?? JOBS_ANNOUNCED.exec(text)?.[1];
    if (jobs && found.jobs !== undefined)
      throw new InputError(`line ${number}: a second instance begins here; a file holds one instance`);
    if (jobs) found.jobs = Number(digits(jobs));
    xiMax ??= XI_RANGE.exec(text)?.[1];
    const rows = FRAME_LENGTH.exec(text)?.slice(1).find(Boolean);
    if (rows) found.rows = { count: Number(digits(rows)), line };
    at(`line ${number}`, () => readValue(line));
    return !rows && line.text.trim();
  });
  const valueFor = (symbol: string): string | undefined => {
    if (symbol === 'ε' && !values.has(symbol)) throw new InputError('ε has no value; add a line such as "ε = 1e-6"');
    if (symbol === 'ξ' && !values.has(symbol)) {
      const exact = String(xiBelow(xiMax));
      values.set(symbol, { exact });
      source.notes.push(`ξ has no value here, so it was taken as ${exact}; for another, add a line "ξ = 1e-9"`);
    }
    const value = values.get(symbol);
    if (value?.remark) value.remark.isUsed = true;
    return value?.exact;
  };
  return { ...found, lines, valueFor };
}

/** Adds m to the symbols that have a value. */
export function valuesWith(said: Statements, machines: number | undefined): Statements['valueFor'] {
  return (symbol) => {
    if (symbol !== 'm') return said.valueFor(symbol);
    if (machines === undefined) throw new InputError('it uses m, the number of machines; give -m');
    return String(machines);
  };
}

function xiBelow(bound = '1'): Exact {
  const most = readBack(plainMaths(bound));
  let xi = DEFAULT_XI;
  while (most.sign() > 0 && most.le(xi)) xi = xi.div(Exact.of(10));
  return xi;
}

/** The one number of machines that a text gives, however often. */
export function agreedMachines(counts: readonly (string | undefined)[]): number | undefined {
  const [machines, rival] = new Set(counts.flatMap((count) => count?.trim().replace(/[.,]0*$/, '') ?? []));
  if (rival) throw new InputError(`it gives both ${machines} and ${rival} as the number of machines; keep one`);
  if (machines !== undefined && !/^\d+$/.test(machines))
    throw new InputError(`machines must be a whole number, not ${quoted(machines)}`);
  return machines === undefined ? undefined : Number(machines);
}

/** The number in a line such as `m = 2`. */
export function machinesIn({ text }: Line): string | undefined {
  return text.length < 200 ? MACHINES_LINE.exec(text)?.[1] : undefined;
}
