import type { Command } from 'commander';
import type { Finding } from '../../core/findings/finding.js';
import type { Bound } from '../../engines/game-rules/bound.js';
import type { Proof } from '../../engines/prover/proof.js';
import { define, type Flags } from '../flags.js';
import { print } from '../output.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'show <id>',
    summary: 'one finding with its jobs and Gantt chart, or one proof or bound',
    flags: ['db', 'json'],
    examples: ['show 3fa9c2'],
  }).action(async (id: string, flags: Flags) => {
    const { show } = await import('../../api/lookup.js');
    const { printFinding } = await import('../results-text.js');
    const { isProof } = await import('../../engines/prover/proof.js');
    const { proofText } = await import('../../formats/text/proof-text.js');
    const { isBound } = await import('../../engines/game-rules/bound.js');
    const { boundText } = await import('../../formats/text/bound-text.js');
    const stored = await show<Finding | Proof | Bound>(id, flags);
    if (isBound(stored)) return print(flags, stored, () => boundText(stored));
    await (isProof(stored) ? print(flags, stored, () => proofText(stored)) : printFinding(flags, stored));
  });
}
