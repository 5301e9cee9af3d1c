import { certify } from '../../core/findings/certify.js';
import type { Finding } from '../../core/findings/finding.js';
import type { Instance, Stint } from '../../core/model/instance.js';
import type { Exact } from '../../core/numbers/exact.js';
import { runExactly } from '../../core/policies/exact-run.js';
import type { Target } from '../../core/policies/target.js';
import { type Adversary, jobsOf } from '../game-rules/adversary.js';
import { Checker } from '../game-rules/checker.js';
import { afterRelease, type Position, type Unfinished } from '../game-rules/rules.js';

export interface Play extends Finding {
  duel: {
    /** The places of the moves that were played, each in its list and from 0, such as `0.0.1`. */
    branch: string;
    explanation: string;
    /** What the adversary forces on every policy. */
    forced: string;
  };
}

/** What the policy has left at this time, before it has acted on it. */
function positionAt(time: Exact, { jobs }: Instance, schedule: readonly Stint[]): Position {
  const unfinished = jobs.flatMap(({ size }, job): Unfinished[] => {
    const stint = schedule.findLast((own) => own.job === job && own.start.lt(time));
    if (stint && !stint.killed && stint.end.le(time)) return [];
    return [{ size, left: stint && time.le(stint.end) ? stint.start.add(size).sub(time) : size }];
  });
  return afterRelease(unfinished, []);
}

function positionText(position: Position): string {
  const jobs = position.map(({ size, left }) => (left.eq(size) ? `${size} waiting` : `${size} with ${left} left`));
  return jobs.join(', ') || 'no job';
}

/** Plays a move only when the policy could otherwise stay below the adversary's ratio. */
export function playAdversary(target: Target, adversary: Adversary, deadline: number): Play {
  const { machines } = adversary;
  const checker = new Checker(adversary, deadline);
  const ratio = checker.forcedRatio();
  const story: string[] = [];
  const opening = adversary.moves.findIndex((last) => {
    const position = afterRelease([], last.sizes);
    return !checker.holdBelow(ratio, { last, passed: 0, now: last.release, position });
  });
  const places = [opening];
  const played = [adversary.moves[opening]];
  story.push(`At time ${played[0].release}, the adversary released ${played[0].sizes.join(', ')}.`);
  // The list grows while it is walked.
  for (const last of played) {
    // Until a move is played the policy cannot tell that it will be, so its run without it shows what it does.
    const instance = { machines, jobs: jobsOf(played) };
    const { schedule, makespan } = runExactly(target, instance);
    const isLate = ratio.mul(checker.optAfter(last)).le(makespan);
    const place = last.then.findIndex(({ release: now, sizes }, passed) => {
      const position = positionAt(now, instance, schedule);
      const isNeeded =
        position.length > 0 ? !!checker.holdBelow(ratio, { last, passed: passed + 1, now, position }) : !isLate;
      const deed = `${isNeeded ? 'released' : 'held back'} ${sizes.join(', ')}`;
      story.push(`At time ${now}, the policy had ${positionText(position)}, so the adversary ${deed}.`);
      return isNeeded;
    });
    if (place < 0) break;
    places.push(place);
    played.push(last.then[place]);
  }
  const finding = certify(target, { machines, jobs: jobsOf(played) }, 'duel');
  story.push(`It forces at least ${ratio} on every policy.`);
  return { ...finding, duel: { branch: places.join('.'), explanation: story.join('\n'), forced: String(ratio) } };
}
