// Arguments, short enough to follow on paper, that a position cannot be finished in the time that is left.
import { Exact } from '../../core/numbers/exact.js';
import type { Position, Unfinished } from './rules.js';

const MOST_KINDS = 10;

export type CaseReason =
  /** However the `crowd` is spread over the machines that the jobs `alone` leave, one gets as much as `together`. */
  | { kind: 'crowd'; alone: Position; pair: Position; crowd: Position; together: Position }
  | { kind: 'work'; work: Exact }
  /** Nothing short of trying every assignment was found. */
  | { kind: 'assignments' };

/** How long one machine takes for these jobs in this order. Only the first keeps the work done on it. */
export function timeFor(jobs: Position): Exact {
  return jobs.reduce((sum, { size, left }, place) => sum.add(place === 0 ? left : size), Exact.ZERO);
}

function quickest(sequences: readonly Position[]): Position {
  return sequences.reduce((best, jobs) => (timeFor(jobs).lt(timeFor(best)) ? jobs : best), sequences[0] ?? []);
}

/** The quickest way for one machine to do any `count` of the jobs, which are in order of size. */
function quickestOf(jobs: Position, count: number): Position {
  return quickest(jobs.map((first, place) => [first, ...jobs.toSpliced(place, 1).slice(jobs.length - count)]));
}

function crowding(jobs: Position, machines: number, time: Exact): CaseReason | undefined {
  const pairWith = (job: Unfinished): Position =>
    quickest(
      jobs
        .filter((other) => other !== job)
        .flatMap((other) => [
          [job, other],
          [other, job],
        ]),
    );
  const unsociable = jobs.length > machines ? jobs.filter((job) => time.le(timeFor(pairWith(job)))) : [];
  for (const alone of [[], unsociable]) {
    const crowd = jobs.filter((job) => !(alone as Position).includes(job));
    if (crowd.length === 0 || alone.length >= machines) continue;
    const together = quickestOf(crowd, Math.ceil(crowd.length / (machines - alone.length)));
    if (time.le(timeFor(together)))
      return { kind: 'crowd', alone, pair: quickest(alone.map(pairWith)), crowd, together };
  }
  return undefined;
}

/** The argument that names the fewest jobs. The position must indeed need `time` or more. */
export function reasonFor(position: Position, machines: number, time: Exact): CaseReason {
  const long = position.find(({ left }) => time.le(left));
  if (long) return { kind: 'crowd', alone: [], pair: [], crowd: [long], together: [long] };
  const keyOf = ({ size, left }: Unfinished): string => `${size} ${left}`;
  const kinds = [...new Set(position.map(keyOf))].slice(0, MOST_KINDS);
  const subsets = Array.from({ length: 2 ** kinds.length }, (_, bits) =>
    position.filter((job) => kinds.some((kind, place) => (bits >> place) & 1 && kind === keyOf(job))),
  );
  for (const jobs of subsets.sort((a, b) => a.length - b.length)) {
    const reason = jobs.length > machines ? crowding(jobs, machines, time) : undefined;
    if (reason) return reason;
  }
  const work = position.reduce((sum, { left }) => sum.add(left), Exact.ZERO);
  return time.mul(Exact.of(machines)).le(work) ? { kind: 'work', work } : { kind: 'assignments' };
}
