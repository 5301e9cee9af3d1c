import type { Command } from 'commander';
import type { Certificate } from '../../store/certificates.js';
import { define, type Flags } from '../flags.js';
import { note, print } from '../output.js';
import { exportStep } from '../steps.js';
import { printRun } from './runs.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'show <id>',
    summary: 'one finding with its jobs and Gantt chart, or one proof, bound or run',
    flags: ['db', 'json'],
    examples: ['show 3fa9c2'],
  }).action(async (id: string, flags: Flags) => {
    const { runs, storedCertificate } = await import('../../api/lookup.js');
    const isNumber = /^[1-9]\d{0,3}$/.test(id);
    const found = await storedCertificate(id, flags).catch(async (error) => {
      // The start of an id comes first, and a number that is none may be a run's.
      if (isNumber && (await runs(flags)).some((run) => run.id === Number(id))) return undefined;
      throw error;
    });
    if (!found) return printRun(flags, Number(id));
    if (isNumber) note(`note: this is the id that starts with ${id}; for the run, use "adversary runs ${id}"`);
    await printCertificate(flags, found);
  });
}

async function printCertificate(flags: Flags, { kind, value }: Certificate): Promise<void> {
  switch (kind) {
    case 'finding':
      return (await import('../found-text.js')).printFinding(flags, value, exportStep(value.id, flags));
    case 'proof':
      return print(flags, value, async (view) => (await import('../prove-text.js')).storedProofText(value, view));
    case 'bound':
      return print(flags, value, async (view) =>
        (await import('../bound-text.js')).boundText({ best: value, whole: null }, view),
      );
  }
}
