import type { Random } from '../../core/random.js';
import { jobCount, type Scored } from './tree.js';

/** Local optima whose ratios are this close are taken for the same one. */
export const SAME_RATIO = 2e-8;
const PER_NICHE = 12;
/** What a member's rank loses each time the number of its turns doubles. */
const FATIGUE = 0.006;

export interface Member extends Scored {
  /** How often it has been a parent. */
  turns: number;
}

/** For sorting: the highest ratio first, and of equal ratios the smallest tree. */
export function bestFirst(a: Scored, b: Scored): number {
  if (Math.abs(a.ratio - b.ratio) > SAME_RATIO) return b.ratio - a.ratio;
  return a.batches.length - b.batches.length || jobCount(a) - jobCount(b);
}

function nicheOf({ machines, batches }: Scored): string {
  const isPath = batches.every(({ parent }, index) => parent === index - 1);
  return `${machines} ${batches.length} ${isPath}`;
}

/**
 * Keeps the best local optima for each number of machines and of batches, with and without branches. A larger tree
 * needs several changes before it beats a small one, so it must not compete with it on the way.
 */
export function admit(members: Member[], found: Scored): boolean {
  const twin = members.find(
    (old) => old.machines === found.machines && Math.abs(old.ratio - found.ratio) <= SAME_RATIO,
  );
  if (twin && bestFirst(found, twin) >= 0) return false;
  const niche = nicheOf(found);
  const rivals = members.filter((old) => old !== twin && nicheOf(old) === niche).sort(bestFirst);
  const weakest = rivals[PER_NICHE - 1];
  if (weakest && bestFirst(found, weakest) >= 0) return false;
  for (const old of [twin, weakest]) if (old) members.splice(members.indexOf(old), 1);
  members.push({ machines: found.machines, batches: found.batches, ratio: found.ratio, turns: 0 });
  return true;
}

/** The winner of a tournament by ratio, less a penalty for having been tried often. */
export function drawParent(members: readonly Member[], random: Random): Member {
  const rankOf = ({ ratio, turns }: Member): number => ratio - FATIGUE * Math.log2(1 + turns);
  let winner = members[random.below(members.length)];
  for (let rounds = random.below(8); rounds > 0; rounds--) {
    const rival = members[random.below(members.length)];
    if (rankOf(rival) > rankOf(winner)) winner = rival;
  }
  winner.turns++;
  return winner;
}
