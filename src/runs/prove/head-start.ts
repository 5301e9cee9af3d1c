// The higher the ratio, the sooner a branch closes. So a job count begins with the worst that is known or soon found.
import { assignmentOf } from '../../core/findings/finding.js';
import { listFindings } from '../../store/findings.js';
import { STOPPED } from '../engine/clock.js';
import type { Run, Step } from '../engine/work.js';
import type { ProofPlan } from './plan.js';
import type { Prover } from './prover.js';
import { SHORT_HUNT, type Unsharpened } from './tasks.js';

/** After less work than this on one job count, the next is over before a hunt could begin. */
const LEAST_WORK = 20_000;
/** The hunt's work for each unit of the prover's on the job count before. It is about a thirtieth of what is to come. */
const HUNT_WORK = 3000;
const MOST_HUNT_WORK = 5e9;

export function needsHeadStart({ state, provedUpTo, isOver }: Prover): boolean {
  const isUntouched = state.work === 0 && state.open.every(({ pending }) => !pending);
  return !isOver && isUntouched && state.huntedFor !== provedUpTo + 1 && lastWork({ state }) >= LEAST_WORK;
}

/** A short hunt with the next job count, whose best is compared with the best stored finding. */
export function headStart(
  { db, plan }: Run<ProofPlan>,
  prover: Prover,
  deadline: number | undefined,
): Step<Omit<Unsharpened, 'origin'>> {
  const { params, machines } = prover.subject;
  const maxJobs = prover.provedUpTo + 1;
  const input = { machines, maxJobs, work: Math.min(MOST_HUNT_WORK, HUNT_WORK * lastWork(prover)) };
  const fold = async ({ instance, machineOf }: Omit<Unsharpened, 'origin'>): Promise<boolean> => {
    const { name, hash = '' } = plan.policy;
    const [stored] = listFindings(db, { policy: name, hash, params, machines, maxJobs, limit: 1 });
    if (stored && (await prover.offer(stored.instance, assignmentOf(stored.optSchedule))) === STOPPED) return false;
    if ((await prover.offer(instance, machineOf)) === STOPPED) return false;
    prover.state.huntedFor = maxJobs;
    return true;
  };
  return { task: { kind: SHORT_HUNT, policy: { ...plan.policy, params }, input, deadline }, fold };
}

function lastWork({ state }: Pick<Prover, 'state'>): number {
  return state.finished.at(-1)?.work ?? 0;
}
