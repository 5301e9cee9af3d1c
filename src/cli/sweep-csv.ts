import { Option } from 'commander';
import type { CheckResult, HuntResult, SweepResult } from '../runs/hunt/result.js';
import { note } from './output.js';

export function csvFlag(): Option {
  return new Option('--csv [file]', "write a sweep's cells as CSV, to a file or in place of the table");
}

/** The result is printed first, so that a file that cannot be written loses nothing. */
export async function printWithCsv(
  flags: { csv?: string | true; json?: boolean; db?: string },
  result: HuntResult | CheckResult | SweepResult,
): Promise<void> {
  const { csv, json } = flags;
  const toFile = typeof csv === 'string' && csv !== '-';
  const table =
    csv !== undefined && 'cells' in result
      ? (await import('../formats/text/sweep-table.js')).sweepCsv(result.cells)
      : undefined;
  if (table && !toFile && !json) process.stdout.write(table);
  else await (await import('./print-result.js')).printResult(flags, result);
  if (table && toFile) (await import('../formats/text/file.js')).writeOutput(csv, table);
  else if (csv !== undefined && (!table || json))
    note('note: no CSV was written: it needs a sweep, and with --json a file');
}
