import type { Random } from '../../core/random.js';
import { SAME_RATIO } from './climb.js';
import type { GenomeData } from './genome.js';

const MOST_PER_MACHINE_COUNT = 40;
const MOST_MEMBERS = 160;

export interface Score {
  ratio: number;
  jobs: number;
}

export function scoreOf(data: GenomeData): Score {
  return { ratio: data.ratio, jobs: data.size.length };
}

/** Higher ratio first, and at the same ratio fewer jobs. */
export function beats(score: Score, rival: Score | undefined): boolean {
  if (rival === undefined || score.ratio > rival.ratio + SAME_RATIO) return true;
  return score.ratio > rival.ratio - SAME_RATIO && score.jobs < rival.jobs;
}

/**
 * The best genome for each number of machines, of jobs and of restarts. Keeping behaviours apart, rather than
 * ranking by ratio alone, stops the population from filling with near copies of its leader.
 */
export class Population {
  /** Best first. */
  members: GenomeData[];

  constructor(members: readonly GenomeData[]) {
    this.members = [...members];
  }

  on(machines: number): GenomeData[] {
    return this.members.filter((member) => member.machines === machines);
  }

  best(machines: number): GenomeData | undefined {
    return this.members.find((member) => member.machines === machines);
  }

  fewestMachinesOfBest(): number {
    const leaders = this.members.filter((member) => member.ratio > this.members[0].ratio - SAME_RATIO);
    return leaders.length ? Math.min(...leaders.map((member) => member.machines)) : 2;
  }

  /** At one number of restarts, more jobs earn a place only by a higher ratio. */
  wants(machines: number, score: Score, restarts: number): boolean {
    const peers = this.on(machines);
    if (peers.length >= MOST_PER_MACHINE_COUNT && !beats(score, scoreOf(peers[peers.length - 1]))) return false;
    return peers.every(
      (peer) => peer.restarts !== restarts || peer.size.length > score.jobs || beats(score, scoreOf(peer)),
    );
  }

  /** The population must want the genome. */
  admit(data: GenomeData): void {
    const isSuperseded = (member: GenomeData): boolean =>
      member.machines === data.machines &&
      member.restarts === data.restarts &&
      member.size.length >= data.size.length &&
      member.ratio < data.ratio + SAME_RATIO;
    const members = this.members.filter((member) => !isSuperseded(member));
    const place = members.findIndex((member) => beats(scoreOf(data), scoreOf(member)));
    members.splice(place < 0 ? members.length : place, 0, data);
    this.members = members;
    const peers = this.on(data.machines);
    if (peers.length > MOST_PER_MACHINE_COUNT || (members.length > MOST_MEMBERS && peers.length > 2)) {
      members.splice(members.indexOf(peers[peers.length - 1]), 1);
    }
  }

  /** Favours the better ranks. */
  select(machines: number, random: Random): GenomeData | undefined {
    const peers = this.on(machines);
    return peers[Math.floor(peers.length * random.uniform() ** 1.5)];
  }
}
