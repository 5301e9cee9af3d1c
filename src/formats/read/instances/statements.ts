import { at, InputError, quoted } from '../../../core/errors.js';
import { Exact } from '../../../core/numbers/exact.js';
import { parseExact, readBack } from '../../../core/numbers/parse.js';
import { plainMaths, symbolNamed } from './maths.js';

export const MACHINES_LINE = /^[#/%\s"]*(?:m|machines)[\s"]*[=:,;\s][\s"]*(\d+)[\s",;]*$/i;
export const FINDING_HEADING = /^\W*Finding [0-9a-f]+: .* on ([\d,]+) machines?, ([\d,]+) jobs?/;
const PROPOSITION = /\bon ([\d,]+) machines?,? (?:the competitive ratio of|among instances of at most)/i;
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
  lines: string[];
  machines: string[];
  jobs?: number;
  rows?: number;
  valueFor(symbol: string): string | undefined;
}

export function statementsIn(text: readonly string[], notes: string[]): Statements {
  const found: Omit<Statements, 'lines' | 'valueFor'> = { machines: [] };
  const values = new Map<string, string>();
  const digits = (count: string): string => count.replace(/\D/g, '');
  let xiMax: string | undefined;
  const lines = text.map((line, index) => {
    if (line.length > LONGEST_LINE || !/[a-zξε]/i.test(line)) return line;
    const heading = FINDING_HEADING.exec(line);
    const machines = (heading ?? PROPOSITION.exec(line))?.[1];
    if (machines) found.machines.push(digits(machines));
    const jobs = heading?.[2] ?? JOBS_ANNOUNCED.exec(line)?.[1];
    if (jobs && found.jobs !== undefined)
      throw new InputError(`line ${index + 1}: a second instance begins here; a file holds one instance`);
    if (jobs) found.jobs = Number(digits(jobs));
    xiMax ??= XI_RANGE.exec(line)?.[1];
    const rows = FRAME_LENGTH.exec(line)?.slice(1).find(Boolean);
    if (rows) found.rows = Number(digits(rows));
    const [remark, name, value] = SMALL_VALUE.exec(line) ?? [];
    if (!remark) return rows ? '' : line;
    const symbol = symbolNamed(name.replace(/^var/, ''));
    const exact = String(at(`line ${index + 1}`, () => parseExact(plainMaths(value))));
    if ((values.get(symbol) ?? exact) !== exact)
      throw new InputError(`line ${index + 1}: ${symbol} is both ${values.get(symbol)} and ${exact}; keep one`);
    values.set(symbol, exact);
    return line.replace(remark, '');
  });
  const valueFor = (symbol: string): string | undefined => {
    if (symbol === 'ε' && !values.has(symbol)) throw new InputError('ε has no value; add a line such as "ε = 1e-6"');
    if (symbol === 'ξ' && !values.has(symbol)) {
      values.set(symbol, String(xiBelow(xiMax)));
      notes.push(`ξ has no value here, so it was taken as ${values.get(symbol)}; for another, add a line "ξ = 1e-9"`);
    }
    return values.get(symbol);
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
export function agreedMachines(counts: readonly string[]): number | undefined {
  const [machines, rival] = new Set(counts.map((count) => count.replace(/[.,]0*$/, '')));
  if (rival) throw new InputError(`it gives both ${machines} and ${rival} as the number of machines; keep one`);
  if (machines !== undefined && !/^\d+$/.test(machines))
    throw new InputError(`machines must be a whole number, not ${quoted(machines)}`);
  return machines === undefined ? undefined : Number(machines);
}

export function machinesLines(lines: readonly string[]): string[] {
  return lines.flatMap((line) => MACHINES_LINE.exec(line.slice(0, 200))?.[1] ?? []);
}
