// Every way of making a child. An operator changes the child's genome, and leaves it for the caller to tidy and score.
//
// They are coarse, since the linear programme that follows sets every number. All that counts is what the policy does
// on the result. A tiny job changes little, and the programme lets it grow.
import { anneal } from './anneal.js';
import { type Child, HAIR } from './child.js';
import type { GenomeData } from './genome.js';
import { MUTATIONS } from './mutations.js';

export type Operator = (child: Child) => void;

/** The scheduler finds out what each is worth, so a new one needs only its line here. */
export const OPERATORS: Record<string, Operator> = {
  add,
  append,
  repeatLast,
  overtake,
  threaten,
  pair,
  addAtEvent,
  clone,
  insert,
  block,
  holdUp,
  split,
  remove,
  replaceLast,
  mutate,
  refillMachine,
  crossOver,
  anneal,
};

function add(child: Child): void {
  const { release, size } = child.genome;
  const length = child.chance(0.5) ? child.nearby(size[child.anyJob()]) : 0.05 + child.upTo(0.6);
  child.put(child.chance(0.5) ? child.nearby(release[child.anyJob()]) : child.upTo(1 - length), length);
}

function append(child: Child): void {
  const { genome } = child;
  const last = genome.release[genome.count - 1];
  const size = child.chance(0.5) ? child.nearby(genome.size[child.anyJob()]) : child.upTo(1 - last);
  child.put(last + (child.chance(0.25) ? HAIR : child.upTo(child.upTo(Math.max(0, 1 - size - last)))), size);
}

/** Takes the step between two of the last jobs once more, which is how a chain of restarts grows. */
function repeatLast(child: Child): void {
  const { release, size, count } = child.genome;
  const job = Math.max(0, count - 1 - child.random.below(2));
  const before = Math.max(0, job - 1 - child.random.below(2));
  const growth = Math.min(2, size[job] / size[before]);
  const gap = (release[job] - release[before]) * growth * (0.5 + child.upTo(1));
  child.put(release[count - 1] + gap, size[job] * growth + HAIR);
}

/** A job a little larger than the one that ends last goes ahead of it. */
function overtake(child: Child): void {
  const { genome } = child;
  const start = child.starts();
  let late = 0;
  for (let job = 1; job < genome.count; job++)
    if (start[job] + genome.size[job] >= start[late] + genome.size[late]) late = job;
  const from = genome.release[child.chance(0.5) ? genome.count - 1 : late];
  const size = genome.size[late] + child.smallSize();
  child.put(from + (child.chance(0.5) ? HAIR : child.upTo(Math.max(0, 1 - size - from))), size);
}

/** A job arrives with another, and is as large as an earlier one. */
function pair(child: Child): void {
  const { release, size } = child.genome;
  const job = child.anyJob();
  child.put(release[job] + HAIR, child.alike(size[child.random.below(job + 1)]));
}

/** A larger job arrives soon after another has started. */
function threaten(child: Child): void {
  const start = child.starts();
  const job = drawnWhere(child, (job) => start[job] + child.genome.size[job] < 1);
  const size = child.genome.size[job] * (1 + Math.abs(child.step(1))) + HAIR;
  child.put(start[job] + child.upTo(size / 2), size);
}

/** A job arrives just as another starts or ends. */
function addAtEvent(child: Child): void {
  const { size } = child.genome;
  const start = child.starts();
  const part = child.random.below(2);
  const job = drawnWhere(child, (job) => start[job] + part * size[job] < 0.8);
  const time = child.alike(start[job] + part * size[job]);
  child.put(time, child.chance(0.5) ? child.nearby(size[child.anyJob()]) : child.upTo(1 - time));
}

/** A job that fits, if one of a few does. */
function drawnWhere(child: Child, fits: (job: number) => boolean): number {
  let job = child.anyJob();
  for (let tries = 5; tries > 0 && !fits(job); tries--) job = child.anyJob();
  return job;
}

function clone(child: Child, machine: number = child.anyMachine()): void {
  const { release, size } = child.genome;
  const job = child.anyJob();
  child.put(child.alike(release[job]), child.alike(size[job]), machine);
}

/** A small job arrives around the time that another does. */
function insert(child: Child): void {
  const { release, size } = child.genome;
  const job = child.anyJob();
  child.put(child.chance(0.7) ? child.alike(release[job]) : release[job] + child.step(size[job]), child.smallSize());
}

/** Small jobs in front hold up the machines, most often all of them. */
function block(child: Child): void {
  const { machines, release, count } = child.genome;
  const delay = 2 * child.smallSize();
  for (let job = 0, first = child.random.below(machines + 2); job < count; job++)
    release[job] += job < first ? HAIR : delay;
  for (let left = child.chance(0.5) ? machines : 1 + child.anyMachine(); left > 0; left--)
    child.put(0, delay - child.upTo(0.4 * delay));
}

/** A smaller job in front still runs when the next ones arrive. */
function holdUp(child: Child): void {
  const { genome } = child;
  const size = child.upTo(genome.size[Math.min(child.anyMachine(), genome.count - 1)]);
  const delay = child.upTo(size);
  for (let job = child.anyMachine(); job < genome.count; job++) genome.release[job] += delay;
  child.put(0, size);
  genome.tidy();
  if (child.chance(1 / 3)) holdUp(child);
}

/** Cuts a job in two that its offline machine can still run back to back. */
function split(child: Child): void {
  const { release, size, machineOf } = child.genome;
  const job = child.anyJob();
  const part = child.upTo(size[job]);
  size[job] -= part;
  child.put(release[job] + (child.chance(0.5) ? 0 : size[job]), part, machineOf[job]);
}

function remove(child: Child): void {
  if (child.genome.count > 2) child.genome.remove(child.chance(0.3) ? child.genome.count - 1 : child.anyJob());
}

function replaceLast(child: Child): void {
  if (child.genome.count > 2) child.genome.count--;
  (child.chance(0.5) ? append : overtake)(child);
}

function mutate(child: Child): void {
  for (let left = 1 + child.random.below(3); left > 0; left--) {
    MUTATIONS[child.random.below(MUTATIONS.length)](child);
    child.genome.tidy();
  }
}

/** An offline machine gets copies of another's jobs in place of its own, or new ones. */
function refillMachine(child: Child): void {
  const { genome } = child;
  const [from, to] = [genome.machineOf[child.anyJob()], child.anyMachine()];
  genome.clearMachine(to);
  if (from === to) fillMachine(child, to);
  else copyMachine(child, genome.toData(), from, to);
}

/** Takes about half of the offline machines, with their jobs, from a second parent. So the offline schedule stays good. */
function crossOver(child: Child): void {
  const { genome } = child;
  const mate: GenomeData | undefined = child.mates[child.random.below(child.mates.length)];
  for (let machine = 0; mate && machine < genome.machines; machine++) {
    if (child.chance(0.5)) continue;
    genome.clearMachine(machine);
    copyMachine(child, mate, mate.machineOf[child.random.below(mate.size.length)], machine);
  }
}

/** One more offline machine, most often a copy of another. The programme then spreads the copies into a ramp. */
export function addMachine(child: Child): void {
  const { genome } = child;
  const model = child.anyMachine();
  const machine = genome.machines++;
  const way = child.upTo(1);
  if (way < 0.6) copyMachine(child, genome.toData(), model, machine);
  else if (way < 0.75) fillMachine(child, machine);
  else for (let left = 1 + child.random.below(3); left > 0; left--) clone(child, machine);
}

function copyMachine(child: Child, { release, size, machineOf }: GenomeData, from: number, to: number): void {
  const reach = child.chance(0.6) ? 8 * HAIR : child.upTo(0.03);
  for (let job = 0; job < size.length && child.genome.count < child.maxJobs; job++)
    if (machineOf[job] === from) child.put(release[job] + child.step(reach), size[job] + child.step(reach), to);
}

/** Two new jobs keep an offline machine busy to the end. */
function fillMachine(child: Child, machine: number): void {
  const release = child.chance(0.5) ? 0 : child.upTo(0.3);
  const cut = release + child.upTo(1 - release);
  child.put(release, cut - release, machine);
  child.put(child.chance(0.5) ? cut : child.upTo(cut), 1 - cut, machine);
}
