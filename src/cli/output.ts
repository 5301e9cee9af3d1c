import { type Screen, USUAL_WIDTH, wrap } from '../formats/text/wrap.js';

export const EXIT = { no: 1, badInput: 2, failure: 3, undecided: 4, interrupted: 130, terminated: 143 } as const;

/** The answer is no only if some claim is false. One that could not be checked leaves it open. */
export function exitCodeOf(results: readonly { ok: boolean; skipped: boolean; crashed?: boolean }[]): number {
  if (results.some(({ ok, skipped }) => !ok && !skipped)) return EXIT.no;
  if (results.some(({ crashed }) => crashed)) return EXIT.failure;
  return results.some(({ skipped }) => skipped) ? EXIT.undecided : 0;
}

/** The flags that decide how a result is printed, and what the command for the next step needs. */
export interface PrintFlags {
  json?: boolean;
  verbose?: boolean;
  db?: string;
  policy?: string;
  /** The text is only to be looked at, and not to be read back as an instance. That is so on a terminal. */
  isWatched?: boolean;
}

export type View = Screen & PrintFlags;

const NARROWEST = 40;

/** A terminal's width, up to the usual one. The variable COLUMNS overrides it, also for a file or a pipe. */
export function widthOf(stream: NodeJS.WriteStream): number {
  const found = Math.min(USUAL_WIDTH, (stream.isTTY && stream.columns) || USUAL_WIDTH);
  return Math.max(NARROWEST, Number.parseInt(process.env.COLUMNS ?? '', 10) || found);
}

let isLineOpen = false;

/** A stored name or a path must not be able to send commands to the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '?');
}

function clearLiveLine(): void {
  if (isLineOpen) process.stderr.write('\r\x1b[K');
  isLineOpen = false;
}

export function liveLine(text: string): void {
  const [start] = wrap(text, Math.min(USUAL_WIDTH, process.stderr.columns || 80) - 1).split('\n');
  process.stderr.write(`\r${start}\x1b[K`);
  isLineOpen = true;
}

/** Progress and warnings go to standard error. */
export function note(message: string): void {
  clearLiveLine();
  process.stderr.write(`${wrap(printable(message), widthOf(process.stderr), '  ')}\n`);
}

/** Prints a command's one result, as JSON or as text. */
export async function print(
  flags: PrintFlags,
  value: unknown,
  text: (view: View) => string | Promise<string>,
): Promise<void> {
  clearLiveLine();
  const view = { isWatched: process.stdout.isTTY, ...flags, width: widthOf(process.stdout) };
  process.stdout.write(`${flags.json ? JSON.stringify(value, null, 2) : printable(await text(view))}\n`);
}

export function shellWord(word: string): string {
  return /^[\w./:@%+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The flag that a follow-up command needs to find the same database. */
export function dbFlag(db: string | undefined): string {
  return db === undefined ? '' : ` --db ${shellWord(db)}`;
}

/** Sends a document to the file asked for, or to standard output. */
export async function deliver({ output, json }: { output?: string; json?: boolean }, content: string): Promise<void> {
  if (output === undefined || output === '-') {
    process.stdout.write(json ? `${JSON.stringify({ content }, null, 2)}\n` : content);
    return;
  }
  (await import('../formats/text/file.js')).writeOutput(output, content);
  await print({ json }, { file: output }, () => `Wrote ${output}`);
}
