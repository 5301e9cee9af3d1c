// One rule holds for every reader: each line, column and key of a file is used, or named in a note, or the cause of a
// refusal. A reader gets these parts from a Source, and marks those that it uses. What it passes over is reported here.
import { InputError, quoted } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { Field } from './field.js';

/** A line of the file, or a piece of one. */
export interface Line {
  readonly number: number;
  text: string;
  isUsed?: boolean;
}

/** A column of a table, or a key of the jobs in JSON. */
export interface Column {
  readonly name: string;
  readonly cells: string[];
  isUsed?: boolean;
}

/** Blank rows and the rules of a table hold nothing but these marks. */
const CONTENT = /[^\s,;"|:=+\-─-╿]/;
const LAST_CONTENT = /[^\s,;][\s,;]*$/g;
const MOST_QUOTED = 3;
const MOST_NAMED = 100;

export class Source {
  /** What a reader assumed, beside what it left out. */
  readonly notes: string[] = [];
  readonly lines: Line[] = [];
  private readonly columns = new Map<Column, string>();
  private root = new Field(undefined);

  /** The lines that are not empty. The limits come first, since millions of lines or cells would fill the memory. */
  linesOf(text: string): Line[] {
    const tooMany = `more than ${LIMITS.lines}`;
    const limit = `an instance has a limit of ${LIMITS.jobs} jobs`;
    // A spreadsheet may write a million empty rows below its table.
    const texts = text.slice(0, text.search(LAST_CONTENT) + 1).split('\n', LIMITS.lines + 1);
    if (texts.length > LIMITS.lines) throw new InputError(`it has ${tooMany} lines, and ${limit}`);
    return texts.flatMap((line, index) => {
      if (line.length > LIMITS.lines && line.split(/[,;|&]\s*|\s+/, LIMITS.lines + 1).length > LIMITS.lines)
        throw new InputError(`line ${index + 1}: it has ${tooMany} cells, and ${limit}`);
      return line.trim() ? this.line(index + 1, line) : [];
    });
  }

  line(number: number, text: string): Line {
    const line = { number, text };
    this.lines.push(line);
    return line;
  }

  /** Takes a remark out of a line, and makes it a piece that has to be used on its own. */
  cut(line: Line, pattern: RegExp): Line | undefined {
    const [remark] = pattern.exec(line.text) ?? [];
    if (!remark) return undefined;
    line.text = line.text.replace(pattern, '');
    return /[\p{L}\p{N}]/u.test(remark) ? this.line(line.number, remark) : undefined;
  }

  /** `title` is how a note names it. */
  column(name: string, cells: string[], title: string): Column {
    const column = { name, cells };
    if (name || cells.some(Boolean)) this.columns.set(column, title);
    return column;
  }

  /** The keys of a JSON value count as used once they are ticked. */
  json(value: unknown): Field {
    this.root = new Field(value);
    return this.root;
  }

  /** Every note, once the reader has finished. */
  report(): string[] {
    const names = [
      ...[...this.columns].flatMap(([{ isUsed }, title]) => (isUsed ? [] : title)),
      ...this.root.unchecked().map((path) => `the key ${quoted(path)}`),
    ];
    return [...this.notes, ...(names.length ? [`${listed(names)} went unused`] : []), ...this.lineNotes()];
  }

  private lineNotes(): string[] {
    const filled = this.lines.filter(({ text }) => CONTENT.test(text)).sort((a, b) => a.number - b.number);
    const unused = filled.filter(({ isUsed }) => !isUsed);
    if (unused.length <= MOST_QUOTED)
      return unused.map(({ number, text }) => `line ${number}: ${quoted(text.trim())} went unused`);
    const runs: number[][] = [];
    for (const [index, { number, isUsed }] of filled.entries()) {
      if (isUsed) continue;
      if (index === 0 || filled[index - 1].isUsed) runs.push([number]);
      runs[runs.length - 1][1] = number;
    }
    const ranges = runs.map(([first, last]) => (first === last ? `${first}` : `${first}–${last}`));
    return [`the text on lines ${listed(ranges)} went unused; it begins ${quoted(unused[0].text.trim())}`];
  }
}

function listed(names: readonly string[]): string {
  const shown =
    names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED), `${names.length - MOST_NAMED} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown[0];
}
