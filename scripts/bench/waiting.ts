// Rules that wait until a job would end after ρ times a lower bound.
import { readFileSync, writeFileSync } from 'node:fs';
import seedrandom from 'seedrandom';
import { strengthOf } from '../../src/core/findings/finding.js';
import { firstMaxJobs } from '../../src/runs/hunt/plan.js';
import { inTurn, scratchFile, table } from '../harness.js';
import {
  CLOSE_ENOUGH,
  DEEP_TARGETS,
  nameOf,
  ours,
  PLATEAU_TARGETS,
  type Problem,
  pathOf,
  type Target,
} from './contenders.js';
import { drawnParams, type RuleShape } from './random-cases.js';
import { ourTimes, summary } from './search.js';
import type { Settings } from './settings.js';

const HUNT_SECONDS = 20;
const TRUTH_SECONDS = 120;

/** The ranges lie around the best parameters known. Over a third of the shapes are on three or four machines. */
const SHAPES: RuleShape[] = [
  { policy: 'policies/wait.js', machines: 2, ranges: { rho: [1.27, 1.32], alpha: [0.3, 0.42] } },
  { policy: 'policies/plan.js', machines: 2, ranges: { rho: [1.27, 1.31], alpha: [0.32, 0.46] } },
  { policy: '../examples/restart-if-late.ts', machines: 2, ranges: { rho: [1.26, 1.3], alpha: [0.32, 0.48] } },
  { policy: 'policies/deadline.js', machines: 2, ranges: { g: [0.28, 0.33], alpha: [0.25, 0.35], beta: [0.05, 0.2] } },
  { policy: 'policies/plan.js', machines: 3, ranges: { rho: [1.325, 1.35], alpha: [0.28, 0.35] } },
  { policy: 'policies/plan.js', machines: 4, ranges: { rho: [1.36, 1.385], alpha: [0.27, 0.34] } },
  { policy: '../examples/restart-by-plan.ts', machines: 2, ranges: { rho: [1.28, 1.32], alpha: [0.19, 0.23] } },
  { policy: '../examples/restart-by-plan.ts', machines: 3, ranges: { rho: [1.32, 1.35], alpha: [0.165, 0.2] } },
];

/** The same rule with no parameter to move. */
function withConstants(target: Target): Target {
  const policy = scratchFile('js');
  const source = readFileSync(pathOf(target.policy), 'utf8')
    .replace(/^ {2}params: .*\n/m, '')
    .replace(/\bparams\.(\w+)/g, (_, name) => `math.of('${target.params[name]}')`);
  writeFileSync(policy, source);
  return { ...target, policy, params: {} };
}

export async function benchPlateau(settings: Settings): Promise<void> {
  console.log('\nSeconds to reach each target above a plateau on one core, as the median (reached):');
  const row = table('target', 'ratio', 'with parameters', 'with constants');
  for (const target of PLATEAU_TARGETS) {
    const times = await inTurn([target, withConstants(target)], (rule) => ourTimes(rule, settings, 1));
    row(nameOf(target), target.ratio.toFixed(6), ...times.map((own) => summary(own, settings.cap)));
  }
}

interface Outcome {
  ratio: number;
  settled: boolean;
}

async function hunted(problem: Problem, flags: (string | number)[]): Promise<Outcome> {
  const { result } = await ours(problem, ['--workers', 2, ...flags], false);
  return { ratio: strengthOf(result.best).toNumber(), settled: result.convergence.settled };
}

/** Hunts each case without a target, and counts how often the result and its word "settled" are right. */
async function judge<Case extends Problem>(
  cases: Case[],
  db: string,
  truthOf: (problem: Case) => Promise<number> | number,
): Promise<void> {
  const outcomes: Outcome[] = [];
  for (const [seed, problem] of cases.entries())
    outcomes.push(await hunted(problem, ['--cold', '--time', HUNT_SECONDS, '--seed', seed, '--db', db]));
  const row = table('case', 'worst known', 'found', 'settled');
  const right: Outcome[] = [];
  for (const [index, outcome] of outcomes.entries()) {
    const truth = await truthOf(cases[index]);
    if (outcome.ratio > truth - CLOSE_ENOUGH) right.push(outcome);
    row(nameOf(cases[index]), truth.toFixed(6), outcome.ratio.toFixed(6), outcome.settled ? 'yes' : 'no');
  }
  const [settled, both] = [outcomes, right].map((some) => some.filter((outcome) => outcome.settled).length);
  console.log(
    `\n${right.length} of ${outcomes.length} are right, and ${both} of those say "settled". ` +
      `${settled - both} of the ${settled} that say so are wrong.`,
  );
}

export async function benchWaiting({ draw, cases, truthSeconds }: Settings): Promise<void> {
  console.log(
    `\nRandom waiting rules whose worst case lies above ρ, in cold hunts of ${HUNT_SECONDS} s on two workers:`,
  );
  const [random, db, seconds] = [seedrandom(draw), scratchFile('db'), truthSeconds || TRUTH_SECONDS];
  // Records carry over between parameters, so a warm hunt goes on from all that the others on its rule have found.
  const warm = async (problem: Problem, seed: string, time: number): Promise<number> =>
    (await hunted(problem, ['--time', time, '--seed', seed, '--db', db])).ratio;
  const kept: Problem[] = [];
  while (kept.length < cases) {
    const shape = SHAPES[kept.length % SHAPES.length];
    const params = drawnParams(shape, random);
    const problem = {
      policy: shape.policy,
      machines: shape.machines,
      params,
      maxJobs: firstMaxJobs({}, shape.machines),
    };
    const plateau = Number(params.rho ?? 1 + Number(params.g));
    if ((await warm(problem, 'draw', seconds / 3)) > plateau + 10 * CLOSE_ENOUGH) kept.push(problem);
  }
  await judge(kept, db, (problem) => warm(problem, 'truth', seconds));
}

export function benchSettled(): Promise<void> {
  console.log(`\nThe deep and the plateau targets, in cold hunts of ${HUNT_SECONDS} s on two workers:`);
  return judge([...DEEP_TARGETS, ...PLATEAU_TARGETS], scratchFile('db'), ({ ratio }) => ratio);
}
