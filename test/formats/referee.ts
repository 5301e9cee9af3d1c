// Checks the Markdown of a bound in whole numbers as a referee would: from its words alone, with none of our code.
import { expect } from 'vitest';

/** A job is [size, work left]. */
const keyOf = (position) => position.map(String).sort().join(' ');
const distinct = (positions) => [...new Map(positions.map((position) => [keyOf(position), position])).values()];

function isNoWorse([job, ...rest], other) {
  if (!job) return true;
  return other.some(
    ([size, left], place) => job[0] <= size && job[1] <= left && isNoWorse(rest, other.toSpliced(place, 1)),
  );
}

function* subsets(position, most) {
  for (let bits = 0; bits < 2 ** position.length; bits++) {
    const chosen = position.filter((_, place) => (bits >> place) & 1);
    if (chosen.length <= most) yield chosen;
  }
}

const after = (position, chosen, time) =>
  position.map((job) => [job[0], chosen.includes(job) ? job[1] - time : job[0]]).filter(([, left]) => left > 0);

/** By the definition in the text. */
function reachedPlainly(position, machines, time, mayKill = true) {
  if (time === 0 || position.length === 0) return [position];
  return [...subsets(position, machines)].flatMap((chosen) => {
    const rest = position.filter((job) => !chosen.includes(job));
    if (chosen.length < machines && rest.length > 0) return [];
    if (
      rest.some(([size, left]) => (!mayKill && left < size) || chosen.some((job) => job[0] === size && job[1] > left))
    )
      return [];
    const step = Math.min(time, ...chosen.map(([, left]) => left));
    return reachedPlainly(after(position, chosen, step), machines, time - step, false);
  });
}

/** Any jobs may run in each tick, so this tests the lemma too. */
function reachedAnyhow(start, machines, time) {
  let positions = [start];
  for (let tick = 0; tick < time; tick++)
    positions = distinct(
      positions.flatMap((own) => [...subsets(own, machines)].map((chosen) => after(own, chosen, 1))),
    );
  return positions;
}

/** On each machine, the job that has come furthest goes on, and the others start afresh. */
function timeToFinish([job, ...rest], loads) {
  if (!job) return Math.max(...loads.map(([total, saved]) => total - saved));
  const [size, left] = job;
  return Math.min(
    ...loads.map(([total, saved], place) =>
      timeToFinish(rest, loads.with(place, [total + size, Math.max(saved, size - left)])),
    ),
  );
}

/** Whether the sequences can hold the jobs by then. Of equal jobs, any may take any place. */
function fitsOffline(sequences, jobs, most, end = 0) {
  if (sequences.length === 0) return jobs.length === 0;
  const [[size, ...rest], ...others] = sequences;
  if (!size) return fitsOffline(others, jobs, most);
  return jobs.some(([release, own], place) => {
    const done = Math.max(end, release) + size;
    return own === size && done <= most && fitsOffline([rest, ...others], jobs.toSpliced(place, 1), most, done);
  });
}

/** Returns the number of cases. With `isSmall`, it also tries every policy that acts at whole times. */
export function referee(text, isSmall) {
  const [, machinesText, top, bottom = 1] = /On (\d+) identical machines?, no .* below ρ = (\d+)(?:\/(\d+))?/.exec(
    text,
  );
  const machines = Number(machinesText);
  const named = /named by their sizes, (.*?)\. /.exec(text)[1];
  const sizes = Object.fromEntries([...named.matchAll(/(\w) = (\d+)/g)].map(([, name, size]) => [name, Number(size)]));
  const copies = (count, item) => Array.from({ length: Number(count ?? 1) }, item);
  const jobsIn = (words) =>
    [...words.matchAll(/(?:(\d+)×)?\b([a-z])\b(?:\[(\d+)\])?/g)].flatMap(([, count, name, left]) =>
      copies(count, () => [sizes[name], Number(left ?? sizes[name])]),
    );
  const [moveRows, deadlineRows] = text.match(/^\|.*?\n\n/gms).map((table) =>
    table
      .trim()
      .split('\n')
      .slice(2)
      .map((row) =>
        row
          .split('|')
          .slice(1)
          .map((cell) => cell.trim()),
      ),
  );
  const moves = Object.fromEntries(
    moveRows.map(([number, before, time, jobs]) => [number, { before, time: Number(time), jobs: jobsIn(jobs) }]),
  );
  const released = (number) =>
    number
      ? [...released(moves[number].before), ...moves[number].jobs.map(([size]) => [moves[number].time, size])]
      : [];
  const opts = {};
  for (const [number, offline, opt, deadline] of deadlineRows) {
    const sequences = [...offline.matchAll(/(?:(\d+)×)?\((.*?)\)/g)].flatMap(([, count, jobs]) =>
      copies(count, () => jobsIn(jobs).map(([size]) => size)),
    );
    expect([sequences.length <= machines, fitsOffline(sequences, released(number), Number(opt))]).toEqual([true, true]);
    expect(Math.abs((opt * top) / bottom - Number.parseFloat(deadline.split('= ').at(-1)))).toBeLessThan(1e-3);
    opts[number] = opt;
  }

  const expectLate = (words, position, now, last) => {
    const isLate = (end) => BigInt(end) * BigInt(bottom) >= BigInt(top) * BigInt(opts[last]);
    expect(
      isLate(
        now +
          timeToFinish(
            position,
            copies(machines, () => [0, 0]),
          ),
      ),
      words,
    ).toBe(true);
    for (const [, start, terms, end, move] of words.matchAll(/than (\d+) \+ (.*?) = (\d+) ≥ D(\d+)/g)) {
      const total = jobsIn(terms).reduce((sum, [, left]) => sum + left, now);
      expect([Number(start), total, move, isLate(end)], words).toEqual([now, Number(end), last, true]);
    }
  };
  /** The cases that neither end nor have been continued yet. The start is case 0. */
  const open = new Map([['0', { last: '1', now: moves[1].time, position: moves[1].jobs }]]);
  const [outright] = /^The adversary plays move 1 and stops.*/m.exec(text) ?? [];
  if (outright) expectLate(outright, moves[1].jobs, moves[1].time, '1');
  if (outright) return 0;
  let count = 0;
  for (const stage of text.split(/^(?=After case|The adversary plays move 1)/m).slice(1)) {
    const [heading] = stage.split('\n');
    const [, due, time] = /Move (\d+) is due at time (\d+)/.exec(heading);
    const origins = [...heading.matchAll(/(?:After case (\d+),|move 1, so) .*? is (.*?)\./g)].map(
      ([, from = '0', jobs]) => {
        const origin = open.get(from);
        open.delete(from);
        expect([keyOf(jobsIn(jobs)), origin.last, moves[due].time]).toEqual([
          keyOf(origin.position),
          moves[due].before,
          Number(time),
        ]);
        expect(heading).toContain(`the position at time ${origin.now} is`);
        return origin;
      },
    );
    const now = Number(time);
    const cases = [...stage.matchAll(/\*\*Case (\d+)\.\*\* .*?which leaves (.*?)\. (.*)/g)].map(
      ([, number, jobs, reply]) => ({
        number,
        position: jobsIn(jobs),
        reply,
      }),
    );
    const reached = (how) => distinct(origins.flatMap((origin) => how(origin.position, machines, now - origin.now)));
    const plain = reached(reachedPlainly);
    for (const position of [...plain, ...(isSmall ? reached(reachedAnyhow) : [])])
      if (!cases.some((own) => isNoWorse(own.position, position)))
        expect.fail(`${keyOf(position)} is not in\n${stage}`);
    const others = [...stage.matchAll(/(?:schedule leaves|; or) (.*?), which is no better than case (\d+)/g)].map(
      ([, jobs, number]) => {
        expect(isNoWorse(cases.find((own) => own.number === number).position, jobsIn(jobs))).toBe(true);
        return jobsIn(jobs);
      },
    );
    const untold = /reach (\d+) other positions/.exec(stage)?.[1];
    if (untold) expect(cases.length + Number(untold)).toBe(plain.length);
    else expect([...cases.map((own) => own.position), ...others].map(keyOf).sort()).toEqual(plain.map(keyOf).sort());
    for (const { number, position, reply } of cases) {
      const { before, jobs } = moves[due];
      const replies = `Play move ${due}\\.$|Play move ${due} and stop\\.|Let move ${due} pass\\.$|Stop after move ${before}\\.`;
      expect(reply).toMatch(new RegExp(`^(${replies})`));
      const next = reply.startsWith('Play')
        ? { last: due, position: [...position, ...jobs] }
        : { last: before, position };
      if (/stop/i.test(reply)) expectLate(reply, next.position, now, next.last);
      else open.set(number, { ...next, now });
      count++;
    }
  }
  expect([...open.keys()]).toEqual([]);
  return count;
}
