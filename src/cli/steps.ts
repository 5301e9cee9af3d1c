// The next steps that several commands offer. Each command line must work as it is printed.

import type { Finding } from '../core/findings/finding.js';
import type { Flags } from './flags.js';
import { dbFlag, type PrintFlags, shellWord } from './output.js';
import type { Step } from './page.js';

export function exportStep(id: string, { db }: PrintFlags): Step {
  return { purpose: 'for a paper', command: `export ${id} --format latex${dbFlag(db)}` };
}

export function showStep(id: string, { db }: PrintFlags, purpose: string): Step {
  return { purpose, command: `show ${id}${dbFlag(db)}` };
}

/** Gives a run three times as long again. */
export function resumeStep({ run, seconds }: { run: number; seconds: number }, { db }: PrintFlags): Step {
  return { purpose: 'to go on', command: `resume ${run} --time ${Math.max(30, Math.ceil(3 * seconds))}s${dbFlag(db)}` };
}

/** The words that name a stored finding to a command that runs its policy. */
export function storedWords({ id, policy }: Finding, flags: PrintFlags): string {
  return `${id}${policy.hash ? ` --policy ${shellWord(flags.policy ?? 'FILE')}` : ''}${dbFlag(flags.db)}`;
}

/** The words that give another command the same instance and policy. */
export function inputWords(input: string, flags: Flags): string {
  const given = [
    ['--policy', flags.policy],
    ...Object.entries(flags.param ?? {}).map((entry) => ['--param', entry.join('=')]),
    ['-m', flags.machines?.toString()],
    ['--release-column', flags.releaseColumn],
    ['--size-column', flags.sizeColumn],
    ['--db', flags.db],
  ];
  const words = given.flatMap(([flag, value]) => (value === undefined ? [] : `${flag} ${shellWord(value)}`));
  return [shellWord(input), ...words].join(' ');
}

export function sharpenStep(words: string): Step {
  return { purpose: 'to shrink it and find its limit', command: `sharpen ${words}` };
}

export function explainStep(words: string): Step {
  return { purpose: 'to see why', command: `explain ${words}` };
}
