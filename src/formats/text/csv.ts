import { stringify } from 'csv-stringify/sync';
import type { Finding } from '../../core/findings/finding.js';
import type { Writer } from '../writer.js';

/** A cell that a spreadsheet would run as a formula is marked as text. */
export function toCsvTable(rows: readonly (readonly (string | number)[])[]): string {
  return stringify([...rows], { escape_formulas: true });
}

/** Each row repeats the machines and the policy, so that the file alone reads back to the same ratio. */
function toCsv({ instance, policy }: Finding): string {
  const name = policy.hash ? `${policy.name}@${policy.hash}` : policy.name;
  const params = Object.entries(policy.params).map((entry) => entry.join('='));
  return toCsvTable([
    ['job', 'release', 'size', 'machines', 'policy', 'params'],
    ...instance.jobs.map(({ release, size }, job) => [
      job + 1,
      release,
      size,
      instance.machines,
      name,
      params.join(' '),
    ]),
  ]);
}

export const writer: Writer = { finding: toCsv, isData: true };
