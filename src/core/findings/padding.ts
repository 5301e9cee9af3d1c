import { readBack } from '../numbers/parse.js';
import { type Affine, type Finding, mapTimes } from './finding.js';

/**
 * These start the largest pending job on a free machine. Whether an arrival replaces a job, and which, does not depend on
 * running jobs that are as large as any, and they never replace such a job.
 */
const IGNORE_LONG_JOBS = ['lpt', 'lpt-restart', 'candidate-1', 'candidate-2'];

/** A job that completes last, and the start of its last run. */
export interface LateJob {
  job: number;
  start: Affine;
}

/**
 * The padding lemma. Give each further machine a job that lasts from time 0 to the offline makespan P. Until P the other
 * jobs run as before, and after it nothing arrives. So a job whose last run began by P completes no earlier than it did,
 * and the ratio holds on every larger number of machines. Returns that job, if the lemma applies.
 */
export function lateJobOf({ policy, family, alg, opt, ratio, limit, algSchedule }: Finding): LateJob | undefined {
  if (policy.hash || !IGNORE_LONG_JOBS.includes(policy.name)) return undefined;
  // A family is judged as ξ → 0, which says nothing about a member that is worse than the limit.
  if (family && readBack((limit ?? ratio).exact).lt(readBack(ratio.exact))) return undefined;
  const schedule = family?.algSchedule ?? mapTimes(algSchedule, (base) => ({ base, slope: '0' }));
  const [online, offline] = [family?.alg.base ?? alg.exact, family?.opt.base ?? opt.exact].map(readBack);
  return schedule.find(
    ({ start, end, killed }) => !killed && readBack(end.base).eq(online) && readBack(start.base).le(offline),
  );
}
