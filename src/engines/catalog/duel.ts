import { certify } from '../../core/findings/certify.js';
import type { Finding } from '../../core/findings/finding.js';
import { parseInstance } from '../../core/model/instance.js';
import { Exact } from '../../core/numbers/exact.js';
import { runExactly } from '../../core/policies/exact-run.js';
import type { Target } from '../../core/policies/target.js';

export interface Duel extends Finding {
  duel: { branch: 'three-jobs' | 'four-jobs'; explanation: string };
}

const OPENING = [
  { release: '0', size: '1' },
  { release: '0', size: '1' },
  { release: '3-sqrt(6)', size: 'sqrt(6)-1' },
];
const FOURTH = { release: '1', size: 'sqrt(6)-1' };

/** The adaptive adversary that forces √1.5 on any deterministic policy, on two machines. */
export function playDuel(target: Target): Duel {
  // Until time 1 the policy cannot tell whether a fourth job will come, so its run on three shows what it does.
  const { schedule } = runExactly(target, parseInstance({ machines: 2, jobs: OPENING }));
  const early = schedule.find(({ job, start, end }) => job === 2 && start.lt(Exact.ONE) && Exact.ONE.le(end));
  const finding = certify(target, parseInstance({ machines: 2, jobs: early ? [...OPENING, FOURTH] : OPENING }), 'duel');
  const explanation = early
    ? `The policy started the third job at ${early.start} and was running it just before time 1, so a job of size 1 ` +
      'was still waiting. The adversary released a fourth job at time 1: ALG >= 3, while OPT = sqrt(6).'
    : 'The policy was not running the third job just before time 1, so it cannot complete it before sqrt(6). ' +
      'The adversary released nothing more: ALG >= sqrt(6), while OPT = 2.';
  return { ...finding, duel: { branch: early ? 'four-jobs' : 'three-jobs', explanation } };
}
