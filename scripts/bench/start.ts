import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { adversaryIn, inTurn, launch, median, ROOT, scratchFile, table } from '../harness.js';
import type { Settings } from './settings.js';

const ROUNDS = 4;
const SMALLEST_HUNT = ['hunt', '--cold', '--stop-at', '1.4999', '--workers', '1'];

async function milliseconds(command: readonly string[]): Promise<number> {
  const { code, stderr, seconds } = await launch(command).ended;
  if (code !== 0) throw new Error(`${command.join(' ')} exited with ${code}: ${stderr}`);
  return 1000 * seconds;
}

/** The commands take turns, so that a change in the machine's load falls on all of them alike. */
export async function benchStart({ seeds, release }: Settings): Promise<void> {
  const roots = release ? [ROOT, release] : [ROOT];
  const policyFile = scratchFile('ts');
  writeFileSync(policyFile, 'export default { replace: () => undefined };');
  const hunt = (policy: string, seed: number): string[] => [
    ...SMALLEST_HUNT,
    ...['--policy', policy, '--seed', String(seed), '--db', scratchFile('db')],
  ];
  const commands: Record<string, (seed: number) => string[]> = {
    'hunt of `lpt` to 1.4999': (seed) => hunt('lpt', seed),
    'the same with LPT in a file': (seed) => hunt(policyFile, seed),
    '`eval` of three jobs': () => ['eval', join(ROOT, 'examples/three-jobs.json')],
  };
  const turns = Array.from({ length: ROUNDS }, () => seeds).flat();
  console.log(`\nFrom start to exit, in milliseconds: the median of ${turns.length} runs.`);
  const row = table('command', '`node -e 0`', 'this build', ...(release ? [release, 'ratio'] : []));
  for (const [name, wordsOf] of Object.entries(commands)) {
    const times = await inTurn(turns, (seed) =>
      inTurn(
        [[process.execPath, '-e', '0'], ...roots.map((root) => [...adversaryIn(root), ...wordsOf(seed)])],
        milliseconds,
      ),
    );
    const medians = times[0].map((_, side) => median(times.map((turn) => turn[side])));
    row(name, ...medians.map(Math.round), ...(release ? [(medians[1] / medians[2]).toFixed(2)] : []));
  }
}
