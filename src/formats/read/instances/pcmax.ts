// The two layouts of the P||Cmax benchmarks, which release every job at 0.
import { InputError } from '../../../core/errors.js';
import { checkJobCount } from '../../../core/model/instance.js';
import type { Line, Source } from '../source.js';
import type { Draft } from './draft.js';

export const PCMAX_HEADER = /^[ \t]*p[ \t]+p_cmax\b/im;

const wordsOf = ({ text }: Line): string[] => text.trim().split(/\s+/);

/** One job for each word. Up to two of them are not sizes, and the caller removes those. */
function sizesIn(lines: readonly Line[]): Draft['jobs'] {
  const jobs: Draft['jobs'] = [];
  for (const line of lines) {
    for (const size of wordsOf(line)) jobs.push({ release: '0', size, place: `line ${line.number}` });
    checkJobCount(Math.max(1, jobs.length - 2));
  }
  return jobs;
}

/** `p p_cmax JOBS MACHINES`, then the sizes, then 0. Lines that start with `c` or `#` are comments. */
export function pcmaxDraft(lines: readonly Line[]): Draft | undefined {
  const first = lines.findIndex(({ text }) => PCMAX_HEADER.test(text));
  if (first < 0) return undefined;
  const [header, ...body] = lines.slice(first).filter(({ text }) => !/^\s*(c\b|#)/i.test(text));
  const [, count, machines] = /p_cmax\s+(\d+)\s+(\d+)\s*$/i.exec(header.text) ?? [];
  if (!count) throw new InputError(`line ${header.number}: expected "p p_cmax JOBS MACHINES"`);
  const jobs = sizesIn(body);
  if (jobs.at(-1)?.size === '0') jobs.pop();
  if (jobs.length !== Number(count))
    throw new InputError(`line ${header.number}: it announces ${count} jobs, but ${jobs.length} sizes follow`);
  for (const line of [header, ...body]) line.isUsed = true;
  return { machines: Number(machines), jobs };
}

/** The numbers of machines and of jobs, then the sizes, as França et al. and Frangioni et al. write them. */
export function sizeListDraft(lines: readonly Line[], source: Source): Draft | undefined {
  if (lines.length < 2 || lines.some(({ text }) => /[^\d\s.]/.test(text))) return undefined;
  const top = wordsOf(lines[0]).length > 1 ? 1 : 2;
  const counts = lines.slice(0, top).flatMap(wordsOf);
  if (counts.length !== 2 || !counts.every((count) => /^[1-9]\d*$/.test(count))) return undefined;
  const body = lines.slice(top);
  const [width, other] = new Set(body.map((line) => wordsOf(line).length));
  // "2 1" above "0 1" is as likely a table of two jobs.
  const isTable = !other && (body.length > 1 ? width === 2 || width === 3 : width === 2 && top === 1);
  const total = body.reduce((sum, line) => sum + wordsOf(line).length, 0);
  if (isTable || !counts.includes(String(total))) return undefined;
  const machines = Number(counts[counts[1] === String(total) ? 0 : 1]);
  source.notes.push(`the first two numbers were read as ${machines} machines and ${total} jobs, all released at 0`);
  for (const line of lines) line.isUsed = true;
  return { machines, jobs: sizesIn(body) };
}
