import { at, InputError, quoted } from '../../../core/errors.js';
import { checkJobCount } from '../../../core/model/instance.js';
import type { Source } from '../source.js';
import type { ColumnChoice } from './columns.js';
import { countOf } from './counts.js';
import type { Draft } from './draft.js';
import { plainMaths, withValues } from './maths.js';
import { agreedMachines, type Statements, valuesWith } from './statements.js';

const MACHINES = /^[#%/\s]*(?:m|machines)\s*[=:]?\s*(\d+)\s*(?:[,;:]|$)/i;
const COMMENT = /(#|%|\/\/).*/;
/** What may stand between two jobs: marks, joining words, and a name such as `J3 =`. */
const FILLER = /^(?:[\s,;.[\]{}]|(?:and|then)\b|(?:jobs|instance|[IJσ])\s*[=:]|J_?\d+\s*[=:]?|[-•]\s)*/i;
const TIMES_BEFORE = /^([\dm(][^,;×]*?)\s*(?:[×x*·]|copies of|jobs? of)\s*$/i;
const TIMES_AFTER = /^[ \t]*[×x*][ \t]*(\d+|m)\b/i;
const LOOP = /^\s*for ([a-z])\s*=\s*([^\s.,…]+)\s*,?\s*(?:\.{2,3}|…)\s*,?\s*([^\s;,]*[^\s;,.])/i;
const ADVICE = 'write the jobs as in 2×(0, 1); (1/2, 3), each with its release first';

interface Pair {
  before: string;
  parts: string[];
}

/** Cuts a line at the brackets that hold a comma. Other brackets belong to a number. */
function pairsIn(line: string): { pairs: Pair[]; rest: string } {
  const pairs: Pair[] = [];
  let [depth, done] = [0, 0];
  let cuts: number[] = [];
  for (const { 0: mark, index } of line.matchAll(/[(),]/g)) {
    if (mark === '(' && depth++ === 0) cuts = [index];
    else if (mark === ',' && depth === 1) cuts.push(index);
    else if (mark === ')' && depth > 0 && --depth === 0 && cuts.length > 1) {
      const parts = cuts.map((cut, place) => line.slice(cut + 1, cuts[place + 1] ?? index).trim());
      pairs.push({ before: line.slice(done, cuts[0]), parts });
      done = index + 1;
    }
  }
  return { pairs, rest: line.slice(done) };
}

function beginsWithJob(line: string): boolean {
  const [pair] = pairsIn(line.slice(0, 2000)).pairs;
  const lead = pair?.before.replace(FILLER, '');
  return (
    pair !== undefined &&
    /[\dξεm]/.test(pair.parts.join('')) &&
    !/[a-z]{2}/.test(pair.parts.join(' ').replace(/sqrt|xi|eps/g, '')) &&
    (!lead || TIMES_BEFORE.test(lead))
  );
}

/** Reads k×(r, p), the notation of papers. Returns undefined for a text that does not begin with it. */
export function pairsDraft(
  said: Statements,
  options: ColumnChoice & { machines?: number },
  source: Source,
): Draft | undefined {
  const top = said.lines.slice(0, 100);
  const bare = (text: string): string =>
    plainMaths(text.replace(MACHINES, '').replace(COMMENT, '').replaceAll('`', ''));
  const first = top.map(({ text }) => bare(text)).findIndex((text) => /\d/.test(text) && /^\W*\d|[(,]/.test(text));
  if (first < 0 || !beginsWithJob(bare(top[first].text))) return undefined;
  const reversed = top.slice(0, first).find(({ text }) => /\b(p|p_j|size)\W+(r|r_j|release)\b/i.test(text));
  if (reversed) throw new InputError(`line ${reversed.number}: it puts the size first; ${ADVICE}`);
  if (`${options.releaseColumn ?? 1} ${options.sizeColumn ?? 2}` !== '1 2')
    throw new InputError(`a list of jobs has no columns to pick; ${ADVICE}`);
  const stated = said.lines.flatMap((line) => {
    const count = MACHINES.exec(line.text.slice(0, 200))?.[1];
    if (count) line.text = line.text.replace(MACHINES, '');
    return count ?? [];
  });
  const machines = agreedMachines([...stated, ...said.machines]);
  const valueFor = valuesWith(said, machines ?? options.machines);
  const jobs: Draft['jobs'] = [];
  for (const line of said.lines.slice(first)) {
    const [place, before] = [`line ${line.number}`, jobs.length];
    source.cut(line, COMMENT);
    at(place, () => addJobs(jobs, bare(line.text), place, valueFor));
    line.isUsed = jobs.length > before;
  }
  return { machines, jobs };
}

function addJobs(jobs: Draft['jobs'], line: string, place: string, valueFor: Statements['valueFor']): void {
  const { pairs, rest } = pairsIn(line);
  const count = (text: string): number => countOf(withValues(text, valueFor));
  const unread = (text: string): InputError => new InputError(`cannot read ${quoted(text.trim())}; ${ADVICE}`);
  const gaps = [...pairs.map(({ before }) => before), rest];
  for (const [index, { parts }] of pairs.entries()) {
    if (parts.length !== 2) throw unread(`(${parts.join(', ')})`);
    const lead = withoutFiller(gaps[index]);
    const before = lead ? TIMES_BEFORE.exec(lead)?.[1] : '1';
    if (before === undefined) throw unread(lead);
    const after = TIMES_AFTER.exec(gaps[index + 1])?.[1] ?? '1';
    const [, variable, from = '1', to = '1'] = LOOP.exec(gaps[index + 1]) ?? [];
    gaps[index + 1] = gaps[index + 1].replace(variable ? LOOP : TIMES_AFTER, '');
    const copies = count(before) * count(after);
    for (let step = count(from), last = count(to); step <= last && copies > 0; step++) {
      const [release, size] = parts.map((part) =>
        withValues(part, (symbol) => (symbol === variable ? String(step) : valueFor(symbol))),
      );
      checkJobCount(jobs.length + copies);
      for (let copy = 0; copy < copies; copy++) jobs.push({ release, size, place });
    }
  }
  if (withoutFiller(gaps[pairs.length])) throw unread(gaps[pairs.length]);
}

function withoutFiller(gap: string): string {
  if (/\.\.|…/.test(gap)) throw new InputError('jobs are left out at "..."; list them, or write (0, i) for i = 1..9');
  // Two names before one pair may mean two jobs.
  return /J_?\d.*J_?\d/.test(gap) ? gap : gap.replace(FILLER, '');
}
