import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { ADVERSARIES, buildAdversary } from '#src/engines/catalog/adversaries.js';
import { parseAdversary } from '#src/engines/game-rules/adversary.js';
import { certifyAdversary } from '#src/engines/game-rules/bound.js';
import { ROOT } from '../../helpers.js';

export const NEVER = Number.POSITIVE_INFINITY;
export const boundOf = (input) => certifyAdversary(parseAdversary(input), 'test');
export const named = (name, machines) =>
  buildAdversary(
    ADVERSARIES.find((entry) => entry.name === name),
    machines,
  );
export const CASES = readFileSync(join(ROOT, 'test/fixtures/adversaries.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

export const move = (release, sizes, ...then) => ({ release, sizes, then });

/** 107/87 on two machines. */
export const FORK = {
  machines: 2,
  moves: [move(0, [32], move(9, [55], move(12, [75], move(32, [107]), move(54, [88], move(107, [45])))))],
};

/** The same with every number multiplied by `unit`. */
export function forkIn(unit) {
  const scaled = ({ release, sizes, then }) =>
    move(
      `${release}*${unit}`,
      sizes.map((size) => `${size}*${unit}`),
      ...then.map(scaled),
    );
  return boundOf({ machines: 2, moves: FORK.moves.map(scaled) });
}

/** Games in which the policy has a real choice. Among random ones it nearly always ends level with OPT. */
const TEMPLATES = [
  { machines: 2, moves: [move(0, [3, 3], move(2, [5], move(3, [4])))] },
  { machines: 2, moves: [move(0, [3], move(1, [5], move(1, [7], move(3, [9]), move(5, [7], move(9, [4])))))] },
  { machines: 2, moves: [move(0, [2, 3], move(1, [5], move(2, [3, 4]), move(3, [6])), move(2, [4, 4], move(4, [3])))] },
  { machines: 3, moves: [move(0, [2, 2], move(1, [3, 3], move(2, [5, 5]), move(3, [4])))] },
  { machines: 3, moves: [move(0, [3, 3, 3], move(2, [5], move(3, [4, 4])))] },
];

/** A template with each number moved by up to 1, and some jobs doubled if `mayGrow`. */
export function adversaries(mayGrow = false) {
  const varied = ([{ machines, moves }, draws]) => {
    const near = (value) => value + [0, -1, 1, 0][draws.next().value % 4];
    const copies = (size) => (mayGrow && draws.next().value % 5 === 1 ? [size, size] : [size]);
    const moved = (earliest) => (old) => {
      const release = Math.max(earliest, near(old.release));
      return move(release, old.sizes.map(near).flatMap(copies), ...old.then.map(moved(release)));
    };
    return { machines: machines + (mayGrow ? draws.next().value % 2 : 0), moves: moves.map(moved(0)) };
  };
  return fc.tuple(fc.constantFrom(...TEMPLATES), fc.infiniteStream(fc.noBias(fc.nat(19)))).map(varied);
}

function bruteOptimum(jobs, ends) {
  if (jobs.length === 0) return Math.max(...ends);
  const [[release, size], ...rest] = jobs;
  return Math.min(...ends.map((end, machine) => bruteOptimum(rest, ends.with(machine, Math.max(end, release) + size))));
}

/**
 * Whether a policy can stay below a ratio in the game on whole numbers, with none of the checker's shortcuts. In every
 * tick it runs any set of at most m jobs, so it may idle and may kill at any time. A job that it does not run loses its work.
 */
export function holdsTickByTick({ machines, moves }, ratio) {
  const nodeOf = ({ release, sizes, then }, before) => {
    const jobs = [...before, ...sizes.map((size) => [release, size])];
    const opt = bruteOptimum(jobs, Array(machines).fill(0));
    return { release, sizes, opt, known: new Map(), next: then.map((child) => nodeOf(child, jobs)) };
  };
  const survives = (node, open) => holds(node, node.release, [...open, ...node.sizes.map((size) => [size, size])]);
  function holds(node, time, open) {
    if (open.length === 0) return node.next.every((child) => child.release < time || survives(child, []));
    if (open.some(([, left]) => (time + left) / node.opt >= ratio)) return false;
    const key = `${time} ${open.toSorted().join(';')}`;
    if (!node.known.has(key))
      node.known.set(
        key,
        ticks(node, time, open) && node.next.every((child) => child.release !== time || survives(child, open)),
      );
    return node.known.get(key);
  }
  function ticks(node, time, open) {
    for (let set = 2 ** open.length - 1; set >= 0; set--) {
      if (open.filter((_, job) => (set >> job) & 1).length > machines) continue;
      const after = open.map(([size, left], job) => [size, (set >> job) & 1 ? left - 1 : size]);
      if (
        holds(
          node,
          time + 1,
          after.filter(([, left]) => left > 0),
        )
      )
        return true;
    }
    return false;
  }
  return moves.every((first) => survives(nodeOf(first, []), []));
}
