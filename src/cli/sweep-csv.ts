import { Option } from 'commander';
import { note } from './output.js';

export interface CsvFlag {
  csv?: string | true;
}

export function csvFlag(): Option {
  return new Option('--csv [file]', "write a sweep's cells as CSV, to a file or in place of the table");
}

export function noteNoCsv(): void {
  note('note: no CSV was written: it needs a sweep, and with --json a file');
}
