import type { Command } from 'commander';
import type { Certificate } from '../../store/certificates.js';
import { define, type Flags } from '../flags.js';
import { print } from '../output.js';
import { exportStep } from '../steps.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'show <id>',
    summary: 'one finding with its jobs and Gantt chart, or one proof or bound',
    flags: ['db', 'json'],
    examples: ['show 3fa9c2'],
  }).action(async (id: string, flags: Flags) => {
    const { storedCertificate } = await import('../../api/lookup.js');
    await printCertificate(flags, await storedCertificate(id, flags));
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
