import { InputError } from '../../../core/errors.js';
import { checkJobCount } from '../../../core/model/instance.js';
import type { Draft } from './draft.js';

export const PCMAX_HEADER = /^[ \t]*p[ \t]+p_cmax\b/im;

/** `p p_cmax JOBS MACHINES`, then the sizes, then 0. Lines that start with `c` or `#` are comments. */
export function pcmaxDraft(text: string): Draft {
  const lines = text.split('\n');
  const first = lines.findIndex((line) => PCMAX_HEADER.test(line));
  const [, count, machines] = /p_cmax\s+(\d+)\s+(\d+)\s*$/i.exec(lines[first]) ?? [];
  if (!count) throw new InputError(`line ${first + 1}: expected "p p_cmax JOBS MACHINES"`);
  checkJobCount(Number(count));
  const jobs = lines.flatMap((line, index) =>
    index <= first || /^\s*(c\b|#)/i.test(line)
      ? []
      : (line.match(/\S+/g) ?? []).map((size) => ({ release: '0', size, place: `line ${index + 1}` })),
  );
  if (jobs.at(-1)?.size === '0') jobs.pop();
  if (jobs.length !== Number(count))
    throw new InputError(`line ${first + 1}: it announces ${count} jobs, but ${jobs.length} sizes follow`);
  return { machines: Number(machines), jobs, notes: [] };
}
