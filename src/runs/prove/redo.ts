import { isDeepStrictEqual } from 'node:util';
import { isPast } from '../../core/deadline.js';
import { demand, FalseClaim, Unsettled } from '../../core/findings/false-claim.js';
import { paramsKey, strengthOf } from '../../core/findings/finding.js';
import { checkFinding } from '../../core/findings/verify.js';
import { readBack } from '../../core/numbers/parse.js';
import { makeTarget, type Target } from '../../core/policies/target.js';
import { type ProgramSource, programFrom } from '../../core/policies/user-program.js';
import { type Exploration, type Explored, explore } from '../../engines/prover/explore.js';
import { type Proof, proofId } from '../../engines/prover/proof.js';
import type { Branch } from '../../engines/prover/walk.js';
import { ThreadPool } from '../executors/threads.js';
import { dealt, TASK_WORK, WHOLE_TREE } from './batches.js';
import { EXPLORE } from './tasks.js';

const WITNESS_SECONDS = 60;

export interface RedoSetup {
  workers: number;
  /** As `Date.now()`. */
  deadline: number;
  /** The claims that have been proved again already. */
  redone: Set<string>;
  notify(message: string): void;
}

/** Re-checks the witnesses of a well-formed proof, and then proves each supremum again. Throws if one fails. */
export async function checkProof(proof: Proof, source: ProgramSource, setup: RedoSetup): Promise<void> {
  const target = makeTarget(programFrom(source), proof.policy.params);
  checkWitnesses(proof, target);
  const { policy, machines } = proof;
  for (const { jobs, limit } of proof.suprema) {
    const key = [policy.hash ?? policy.name, paramsKey(target.id.params), machines, jobs, limit.exact].join();
    if (!setup.redone.has(key)) await proveAgain(target, source, { machines, jobs, ratio: limit.exact }, setup);
    setup.redone.add(key);
  }
}

function checkWitnesses({ id, policy, machines, provedUpTo, suprema, witnesses }: Proof, { program }: Target): void {
  demand(
    suprema.length === provedUpTo && suprema.every(({ jobs }, index) => jobs === index + 1),
    `it must give a supremum for each job count from 1 to ${provedUpTo}`,
  );
  demand(id === proofId(policy, machines, provedUpTo), 'its id does not match its policy, machines and job count');
  for (const witness of witnesses) {
    const isOwn = isDeepStrictEqual({ ...witness.policy }, { ...policy }) && witness.instance.machines === machines;
    demand(isOwn, `its witness ${witness.id} is for another policy or other machines`);
    try {
      checkFinding(witness, program, WITNESS_SECONDS);
    } catch (error) {
      throw error instanceof FalseClaim ? new FalseClaim(`its witness ${witness.id} fails: ${error.message}`) : error;
    }
  }
  for (const { jobs, limit, finding } of suprema) {
    const witness = witnesses.find((candidate) => candidate.id === finding);
    const supremum = readBack(limit.exact);
    demand(
      witness && witness.instance.jobs.length <= jobs && strengthOf(witness).eq(supremum),
      `it has no witness of at most ${jobs} jobs that reaches ${supremum}`,
    );
    demand(Math.abs(limit.value / supremum.toNumber() - 1) < 1e-14, `the value of ${supremum} is not ${limit.value}`);
  }
}

async function proveAgain(
  target: Target,
  source: ProgramSource,
  claim: Pick<Exploration, 'machines' | 'jobs' | 'ratio'>,
  { workers, deadline, notify }: RedoSetup,
): Promise<void> {
  const among = `among instances of at most ${claim.jobs} jobs`;
  const rest = ({ branches, counterexample, refusal }: Explored): Branch[] => {
    demand(!counterexample, `${claim.ratio} is exceeded ${among}, by ${JSON.stringify(counterexample?.jobs)}`);
    demand(refusal === undefined, `it cannot be proved: ${refusal}`);
    if (branches.length > 0 && isPast(deadline))
      throw new Unsettled(`the supremum ${among} could not be proved again in the time allowed; raise --time`);
    return branches;
  };
  // Most claims are small, and are done before a thread could start.
  let open = rest(explore(target, { ...claim, branches: [WHOLE_TREE], work: TASK_WORK }));
  if (open.length === 0) return;
  notify(`proving again the supremum ${among}`);
  const pool = new ThreadPool(workers, () => source, notify);
  try {
    while (open.length > 0) {
      const tasks = dealt(open, 4 * workers).map((branches) =>
        pool.run({ kind: EXPLORE, policy: target.id, input: { ...claim, branches, work: 2 * TASK_WORK }, deadline }),
      );
      open = (await Promise.all(tasks)).flatMap(rest);
    }
  } finally {
    await pool.close();
  }
}
