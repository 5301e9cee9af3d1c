import { stripVTControlCharacters } from 'node:util';
import { at, InputError } from '../../../core/errors.js';
import { LIMITS, wholeNumber } from '../../../core/limits.js';
import { checkCombinable, checkJobCount, checkRoots, type Instance, parseJob } from '../../../core/model/instance.js';
import { numbersOf } from '../../../core/model/variables.js';
import { readBack } from '../../../core/numbers/parse.js';
import { parseJson } from '../json.js';
import { displayName, readText } from '../text.js';
import type { ColumnChoice } from './columns.js';
import type { Draft } from './draft.js';
import { jsonDraft } from './json-instance.js';
import { pairsDraft } from './pairs.js';
import { PCMAX_HEADER, pcmaxDraft } from './pcmax.js';
import { sizeListDraft } from './size-list.js';
import { statementsIn } from './statements.js';
import { tableDraft } from './table.js';

export interface InstanceFile extends Pick<Draft, 'policy' | 'certificate' | 'notes'> {
  instance: Instance;
}

export interface ReadOptions extends ColumnChoice {
  /** For a file that does not say, or to override one that does. */
  machines?: number;
}

/** The format is told from the content, so the file's name does not matter. */
function draftOf(text: string, choice: ReadOptions): Draft {
  const firstLine = /^[ \t]*(?!\/\/)(\S[\s\S]{0,200})/m.exec(text)?.[1] ?? '';
  if (/^(\{(?!\s*[(\dm][^:]*\))|\/\*|\[\s*([[{\]/]|$))/.test(firstLine)) {
    // A certificate has its exact numbers in strings already, and its others must stay numbers.
    return jsonDraft(parseJson(text, !text.includes('"formatVersion"')), choice);
  }
  if (PCMAX_HEADER.test(text)) return pcmaxDraft(text);
  const sizes = choice.sizeColumn === undefined ? sizeListDraft(text) : undefined;
  if (sizes) return sizes;
  const notes: string[] = [];
  // No layout needs a wider gap, and patterns would backtrack through a huge one.
  const page = stripVTControlCharacters(text).replace(/([^\S\n]{200})[^\S\n]+/g, '$1');
  const said = statementsIn(page.split('\n'), notes);
  return pairsDraft(said, choice.machines, notes) ?? tableDraft(said, choice, notes);
}

function completed(
  { jobs: drafted, machines: stated, policy, certificate, notes }: Draft,
  machines?: number,
): InstanceFile {
  checkJobCount(drafted.length);
  // A file that names its policy is an export, whose numbers may have grown beyond the limits on input.
  const jobs = drafted.map((job) => at(job.place, () => parseJob(job, policy && readBack)));
  (policy ? checkRoots : checkCombinable)(numbersOf(jobs));
  const count = machines ?? stated;
  if (count === undefined) throw new InputError('it does not say how many machines there are; give -m');
  if (count !== (stated ?? count)) notes.push(`using ${count} machines as asked, although the instance says ${stated}`);
  return {
    instance: { machines: wholeNumber('machines', count, 1, LIMITS.machines), jobs },
    policy,
    certificate,
    notes,
  };
}

export function parseInstanceText(text: string, options: ReadOptions = {}): InstanceFile {
  return completed(draftOf(text, options), options.machines);
}

export async function readInstanceFile(path: string, options: ReadOptions): Promise<InstanceFile> {
  const text = await readText(path);
  return at(displayName(path), () => parseInstanceText(text, options));
}

/** An object from a program is read as the same JSON in a file would be. */
export function readInstanceObject(value: unknown, options: ReadOptions): InstanceFile {
  return completed(jsonDraft({ value, lineOf: () => undefined }, options), options.machines);
}
