// A claimed run is compared with the real one job by job. Which machine a job took, and the order in which the
// events of one instant were handled, are the simulator's own business and may change between releases.
import type { Stint } from '../model/instance.js';
import type { Exact } from '../numbers/exact.js';

/** Why `claimed` does not give each job the starts, ends and kills of `actual`. Both are in order of start. */
export function differenceInRun(
  claimed: readonly Stint<string>[],
  actual: readonly Stint<string>[],
): string | undefined {
  const [told, truth] = [historiesOf(claimed), historiesOf(actual)];
  for (const job of new Set([...truth.keys(), ...told.keys()])) {
    if (told.get(job) !== truth.get(job)) return `J${job + 1} ${truth.get(job) ?? 'does not exist'}`;
  }
  return undefined;
}

function historiesOf(schedule: readonly Stint<string>[]): Map<number, string> {
  const histories = new Map<number, string>();
  for (const { job, start, end, killed } of schedule) {
    const stint = `runs from ${start} ${killed ? 'until it is killed at' : 'to'} ${end}`;
    histories.set(job, histories.has(job) ? `${histories.get(job)}, then ${stint}` : stint);
  }
  return histories;
}

/** Why the machines cannot run these stints in the order listed. */
export function flawInLabels(machines: number, schedule: readonly Stint[]): string | undefined {
  const busyUntil = new Map<number, Exact>();
  for (const { job, machine, start, end } of schedule) {
    if (machine >= machines) return `there is no machine ${machine}`;
    if (busyUntil.get(machine)?.compare(start) === 1) return `J${job + 1} overlaps another on machine ${machine}`;
    busyUntil.set(machine, end);
  }
  return undefined;
}
