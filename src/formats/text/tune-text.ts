import { strengthOf } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import type { Tuned, TuneReport } from '../../runs/tune/result.js';
import { compact, truncated } from './notation.js';
import { provedJobs } from './proof-text.js';

export function settledText({ settled, unsettled, byMachines }: TuneReport): string {
  if (settled) return 'The hunt of that choice looks settled.';
  if (unsettled.length === 0) return 'The search has not settled: that choice was broken too late to choose again.';
  const where = byMachines ? ` for m = ${unsettled.join(', ')}` : '';
  return `The hunt of that choice has not settled${where}: a longer one may find worse, and another choice may then win.`;
}

export function pinHeadings({ byMachines }: Tuned): string[] {
  return ['parameter', 'moved to', 'worst found', ...(byMachines ? ['machines'] : []), 'jobs', 'finding'];
}

export function pinRows({ pins, byMachines }: Tuned): string[][] {
  return pins.map(({ param, side, value, ratio, finding }) => [
    `${param}, ${side === 'below' ? 'lower' : 'higher'}`,
    value,
    truncated(readBack(ratio.exact), 6),
    ...(byMachines ? [String(finding.instance.machines)] : []),
    String(finding.instance.jobs.length),
    finding.id,
  ]);
}

export const MACHINE_HEADINGS = ['machines', 'most jobs', 'candidates', 'worst found', 'proved up to', 'finding'];

export function machineRows({ byMachines = [] }: Tuned): string[][] {
  return byMachines.map(({ machines, maxJobs, candidates, best, provedUpTo }) => [
    String(machines),
    String(maxJobs),
    compact(candidates),
    truncated(strengthOf(best), 6),
    provedJobs({ provedUpTo, machines }),
    best.id,
  ]);
}
