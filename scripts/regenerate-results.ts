// npm run results -- [SECONDS for each hunt on one count] [SECONDS for each on any]: attacks the policies again, and
// rewrites results/ and its tables.
import { join } from 'node:path';
import { type Finding, strengthOf } from '../src/core/findings/finding.js';
import { lateJobOf } from '../src/core/findings/padding.js';
import { describePolicy } from '../src/core/policies/target.js';
import { truncated } from '../src/formats/text/notation.js';
import { hunt } from '../src/index.js';
import { inTurn, ROOT } from './harness.js';
import { databaseOfResults, keepResult, rewriteSection } from './results.js';

interface Subject {
  file: string;
  policy: string;
  params?: Record<string, string>;
}

const BY_PLAN = join(ROOT, 'examples/restart-by-plan.ts');
const MACHINES = [2, 3, 4, 5, 6];
const SUBJECTS: Subject[] = [
  { file: 'lpt', policy: 'lpt' },
  { file: 'lpt-restart', policy: 'lpt-restart' },
  { file: 'lpt-restart-0.23-0.2', policy: 'lpt-restart', params: { alpha: '0.23', beta: '0.2' } },
  { file: 'lpt-restart-0.25-0.25', policy: 'lpt-restart', params: { alpha: '0.25', beta: '0.25' } },
  { file: 'lpt-restart-0.281-0.281', policy: 'lpt-restart', params: { alpha: '0.281', beta: '0.281' } },
  { file: 'lpt-restart-0.3-0.3', policy: 'lpt-restart', params: { alpha: '0.3', beta: '0.3' } },
  { file: 'lpt-restart-theorem', policy: 'lpt-restart', params: { alpha: '1/200', beta: 'sqrt(2)-1' } },
  { file: 'sleepy', policy: 'sleepy' },
  { file: 'candidate-1', policy: 'candidate-1' },
  { file: 'candidate-2', policy: 'candidate-2' },
  { file: 'candidate-3', policy: 'candidate-3' },
];

/** The best parameters known for one number of machines. */
const TUNED: (Subject & { machines: number })[] = [
  ...[
    ['0.2264', '0.214'],
    ['0.296', '0.242'],
    ['0.281', '0.281'],
  ].map(([alpha, beta], index) => ({
    file: 'lpt-restart-tuned',
    policy: 'lpt-restart',
    params: { alpha, beta },
    machines: index + 2,
  })),
  { file: 'sleepy-tuned', policy: 'sleepy', params: { alpha: '0.1962' }, machines: 3 },
];
const WAITING: typeof TUNED = [
  ...[3, 4, 5, 6, 8, 12].map((machines) => ({
    file: 'rules/restart-by-plan',
    policy: BY_PLAN,
    params: { rho: `3/2-1/${2 * machines}`, alpha: `1/${2 * machines}` },
    machines,
  })),
  ...[
    ['1.2868', '0.3314'],
    ['1.345', '0.2995'],
    ['1.3781', '0.3'],
  ].map(([rho, alpha], index) => ({
    file: 'rules/plan',
    policy: join(ROOT, 'scripts/policies/plan.js'),
    params: { rho, alpha },
    machines: index + 2,
  })),
];

const [seconds, anySeconds] = [process.argv[2] ?? 5, process.argv[3] ?? 45].map(Number);
const db = await databaseOfResults();
const nameOf = ({ policy }: Finding): string => `\`${describePolicy({ ...policy, hash: undefined })}\``;

/** Keeps the certificate, and returns the ratio as a link to it. */
async function kept(file: string, finding: Finding): Promise<string> {
  const ratio = truncated(strengthOf(finding), 4);
  console.log(`${file}: ${ratio} with ${finding.instance.jobs.length} jobs on ${finding.instance.machines} machines`);
  return `[${ratio}](${await keepResult(file, finding)})`;
}

function rewriteTable(
  name: string,
  method: string,
  head: readonly string[],
  rows: readonly (string | number)[][],
): void {
  const lines = [head, head.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  rewriteSection(name, `${lines.join('\n')}\n\n${method}`);
}

const onAny = await inTurn(
  [...SUBJECTS, { file: 'restart-by-plan', policy: BY_PLAN }],
  async ({ file, policy, params }: Subject) => {
    const { best, anyMachines } = await hunt({ policy, params, machines: 'any', seconds: anySeconds, seed: 'any', db });
    const machines = `${best.instance.machines}${lateJobOf(best) ? ' or more' : ''}`;
    const reach = `${anyMachines?.reached}${anyMachines?.rising ? ', still rising' : ''}`;
    return [nameOf(best), await kept(`any/${file}`, best), machines, best.instance.jobs.length, reach];
  },
);
const anyHead = ['policy', 'worst ratio found', 'machines', 'jobs', 'searched up to m'];
rewriteTable('any', `Each row had a hunt of ${anySeconds} s with \`-m any\`.`, anyHead, onAny);

const onFew = await inTurn(SUBJECTS, async ({ file, policy, params }) => {
  const found = await inTurn(MACHINES, (machines) => hunt({ policy, params, machines, seconds, seed: machines, db }));
  const cells = await inTurn(
    found,
    async ({ best }) => `${await kept(`${file}-m${best.instance.machines}`, best)} (${best.instance.jobs.length})`,
  );
  return [nameOf(found[0].best), ...cells];
});
rewriteTable('few', `Each entry had a hunt of ${seconds} s.`, ['policy', ...MACHINES.map((m) => `m = ${m}`)], onFew);

for (const [name, subjects] of Object.entries({ tuned: TUNED, waiting: WAITING })) {
  const rows = await inTurn(subjects, async ({ file, policy, params, machines }) => {
    const { best } = await hunt({ policy, params, machines, seconds: 3 * seconds, seed: machines, db });
    return [nameOf(best), machines, await kept(`${file}-m${machines}`, best), best.instance.jobs.length];
  });
  rewriteTable(name, `Each row had a hunt of ${3 * seconds} s.`, ['policy', 'm', 'worst ratio found', 'jobs'], rows);
}
