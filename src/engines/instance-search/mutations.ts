// The small changes that keep the number of jobs. The operator `mutate` makes a few, and annealing makes thousands.
import type { Child } from './child.js';

export const MUTATIONS: readonly ((child: Child) => void)[] = [
  moveRelease,
  moveSize,
  moveSize, // It has the most variants.
  moveStart,
  copyRelease,
  copySize,
  swapSizes,
  delayRest,
  releaseLate,
  reassign,
];

function moveRelease(child: Child): void {
  child.genome.release[child.anyJob()] += child.step();
}

/** Resizes one job, or all that are about as large. Sometimes another job makes up for it. */
function moveSize(child: Child): void {
  const { size, count } = child.genome;
  const [step, chosen] = [child.step(), child.anyJob()];
  const [model, reach] = [size[chosen], child.chance(0.4) ? 4 * Math.abs(step) : -1];
  for (let job = 0; job < count; job++) if (job === chosen || Math.abs(size[job] - model) <= reach) size[job] += step;
  if (child.chance(0.3)) size[child.anyJob()] -= step;
}

/** Moves the release, and keeps the earliest end. */
function moveStart(child: Child): void {
  const job = child.anyJob();
  const step = child.step();
  child.genome.release[job] += step;
  child.genome.size[job] -= step;
}

/** To another job's release or earliest end. */
function copyRelease(child: Child): void {
  const { release, size } = child.genome;
  const model = child.anyJob();
  release[child.anyJob()] = child.nearby(release[model] + (child.chance(0.3) ? size[model] : 0));
}

function copySize(child: Child): void {
  const { size } = child.genome;
  size[child.anyJob()] = child.nearby(size[child.anyJob()]);
}

function swapSizes(child: Child): void {
  const { size, count } = child.genome;
  const job = child.anyJob();
  const other = child.chance(0.5) ? child.anyJob() : Math.min(job + 1, count - 1);
  const own = size[job];
  size[job] = size[other];
  size[other] = own;
}

function delayRest(child: Child): void {
  const { release, count } = child.genome;
  const delay = child.step();
  for (let job = child.anyJob(); job < count; job++) release[job] += delay;
}

/** Releases a job as late as its offline machine allows. */
function releaseLate(child: Child): void {
  const { release, size, machineOf, count, offline } = child.genome;
  const job = child.anyJob();
  release[job] = offline;
  for (let later = job; later < count; later++) if (machineOf[later] === machineOf[job]) release[job] -= size[later];
}

/** Moves a job to another offline machine, or swaps it with a job there. */
function reassign(child: Child): void {
  if (child.chance(0.5)) child.genome.swapMachines(child.anyJob(), child.anyJob());
  else child.genome.machineOf[child.anyJob()] = child.anyMachine();
}
