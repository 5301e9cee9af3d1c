import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, messageOf, RunError } from '../../core/errors.js';

const BINARY_FORMAT = /\.(pdf|e?ps|dvi|png|jpe?g|gif|webp|tiff?|docx?|xlsx?|pptx?|od[tsp]|zip|gz)$/i;
const MOST_LINKS = 40;

/** Replaces a file in one step, so that a failure leaves the old one whole. */
export function writeOutput(path: string, content: string): void {
  const [extension] = BINARY_FORMAT.exec(path) ?? [];
  if (extension)
    throw new InputError(`cannot write ${path}: the output is text, not ${extension}; choose another name`);
  let draft: string | undefined;
  try {
    const known = statSync(path, { throwIfNoEntry: false });
    if (known?.isFile() && isDatabase(path))
      throw new InputError(`${path} is a database, and was not overwritten; choose another output file`);
    // A device, a pipe, or a name for an open file such as /dev/stdout, cannot be replaced.
    if (known && (!known.isFile() || /^\/(dev\/(std|fd\/)|proc\/)/.test(path))) {
      writeFileSync(path, content);
      return;
    }
    const target = behindLinks(path);
    mkdirSync(dirname(target), { recursive: true });
    draft = `${target}.${process.pid}.partial`;
    writeFileSync(draft, content, { mode: known?.mode });
    renameSync(draft, target);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (draft && existsSync(draft)) rmSync(draft);
    const Failure = (error as NodeJS.ErrnoException).code === 'ENOSPC' ? RunError : InputError;
    throw new Failure(`cannot write ${path}: ${messageOf(error).split(',')[0]}`);
  }
}

/** Unlike `realpath`, this also follows a link whose target does not exist yet. */
function behindLinks(path: string): string {
  let target = path;
  for (let links = 0; links < MOST_LINKS && lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); links++)
    target = resolve(realpathSync(dirname(target)), readlinkSync(target));
  return target;
}

function isDatabase(path: string): boolean {
  if (!existsSync(path)) return false;
  const start = Buffer.alloc(15);
  const file = openSync(path, 'r');
  readSync(file, start);
  closeSync(file);
  return start.toString() === 'SQLite format 3';
}
