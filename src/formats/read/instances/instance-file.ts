import { stripVTControlCharacters } from 'node:util';
import { at, InputError } from '../../../core/errors.js';
import { LIMITS, wholeNumber } from '../../../core/limits.js';
import { checkCombinable, checkJobCount, checkRoots, type Instance, parseJob } from '../../../core/model/instance.js';
import { numbersOf } from '../../../core/model/variables.js';
import { readBack } from '../../../core/numbers/parse.js';
import { parseJson } from '../json.js';
import { Source } from '../source.js';
import { displayName, readText } from '../text.js';
import type { ColumnChoice } from './columns.js';
import type { Draft } from './draft.js';
import { jsonDraft } from './json-instance.js';
import { pairsDraft } from './pairs.js';
import { pcmaxDraft, sizeListDraft } from './pcmax.js';
import { statementsIn } from './statements.js';
import { tableDraft } from './table.js';

export interface InstanceFile extends Pick<Draft, 'policy' | 'certificate'> {
  instance: Instance;
  /** What was assumed, and what went unused. */
  notes: string[];
}

export interface ReadOptions extends ColumnChoice {
  /** For a file that does not say, or to override one that does. */
  machines?: number;
}

/** The format is told from the content, so the file's name does not matter. */
function draftOf(text: string, options: ReadOptions, source: Source): Draft {
  const firstLine = /^[ \t]*(?!\/\/)(\S[\s\S]{0,200})/m.exec(text)?.[1] ?? '';
  if (/^(\{(?!\s*[(\dm][^:]*\))|\/\*|\[\s*([[{\]/]|$))/.test(firstLine))
    return jsonDraft(parseJson(text, source), options, source);
  // No layout needs a wider gap, and patterns would backtrack through a huge one.
  const lines = source.linesOf(stripVTControlCharacters(text).replace(/([^\S\n]{200})[^\S\n]+/g, '$1'));
  const benchmark = pcmaxDraft(lines) ?? (options.sizeColumn === undefined ? sizeListDraft(lines, source) : undefined);
  if (benchmark) return benchmark;
  const said = statementsIn(lines, source);
  return pairsDraft(said, options, source) ?? tableDraft(said, options, source);
}

/** Every layout ends here, and so with the notes on whatever it left unused. */
function instanceBy(read: (source: Source) => Draft, machines?: number): InstanceFile {
  const source = new Source();
  const { jobs: drafted, machines: stated, policy, certificate } = read(source);
  checkJobCount(drafted.length);
  // A file that names its policy is an export, whose numbers may have grown beyond the limits on input.
  const jobs = drafted.map((job) => at(job.place, () => parseJob(job, policy && readBack)));
  (policy ? checkRoots : checkCombinable)(numbersOf(jobs));
  const count = machines ?? stated;
  if (count === undefined) throw new InputError('it does not say how many machines there are; give -m');
  if (count !== (stated ?? count))
    source.notes.push(`using ${count} machines as asked, although the instance says ${stated}`);
  const instance = { machines: wholeNumber('machines', count, 1, LIMITS.machines), jobs };
  return { instance, policy, certificate, notes: source.report() };
}

export function parseInstanceText(text: string, options: ReadOptions = {}): InstanceFile {
  try {
    return instanceBy((source) => draftOf(text, options, source), options.machines);
  } catch (error) {
    if (error instanceof InputError && text.includes('\uFFFD'))
      error.message += '. Some characters were lost, since it is not in UTF-8; if they matter, save it as UTF-8';
    throw error;
  }
}

export async function readInstanceFile(path: string, options: ReadOptions): Promise<InstanceFile> {
  const text = await readText(path);
  return at(displayName(path), () => parseInstanceText(text, options));
}

/** An object from a program is read as the same JSON in a file would be. */
export function readInstanceObject(value: unknown, options: ReadOptions): InstanceFile {
  return instanceBy((source) => jsonDraft({ value, lineOf: () => undefined }, options, source), options.machines);
}
