// The accounting of Huang, Kang, Tang, Wu and Zhang: Definitions 2.2 and 3.1, and the Leftover Lemma (Lemma 1.1).
import { type Finding, mapTimes } from '../../core/findings/finding.js';
import type { Stint } from '../../core/model/instance.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';

/** Totals over all machines, from time 0. Each is linear between two rows. */
export interface Account<N = Exact> {
  time: N;
  /** What the offline schedule has processed, less what the policy has processed and keeps. */
  delta: N;
  /** Work that is lost to a kill, now or later. */
  waste: N;
  /** The time of free machines while no job is pending. */
  idle: N;
  /** The lemma's bound on `delta`: t·m/4 + waste. */
  bound: N;
}

export interface Leftover {
  /** One for each event of either schedule, up to OPT. */
  accounts: Account[];
  /** Whether the run never leaves a machine free while a job is pending, which is when the lemma is claimed. */
  neverIdles: boolean;
}

export function leftoverOf({ instance, opt, algSchedule, optSchedule }: Finding): Leftover {
  const [online, offline] = [mapTimes(algSchedule, readBack), mapTimes(optSchedule, readBack)];
  const releases = instance.jobs.map(({ release }) => readBack(release));
  const events = [Exact.ZERO, ...releases, ...[...online, ...offline].flatMap(({ start, end }) => [start, end])];
  const times = [...new Map(events.map((time) => [String(time), time])).values()].sort((a, b) => a.compare(b));
  const { ZERO } = Exact;
  const accounts: Account[] = [{ time: ZERO, delta: ZERO, waste: ZERO, idle: ZERO, bound: ZERO }];
  const horizon = readBack(opt.exact);
  let neverIdles = true;
  for (const [index, to] of times.slice(1).entries()) {
    const from = times[index];
    const runs = ({ start, end }: Stint): boolean => start.le(from) && from.lt(end);
    const running = online.filter(runs);
    const completed = online.filter(({ end, killed }) => !killed && end.le(from)).length;
    const isPending = releases.filter((release) => release.le(from)).length > completed + running.length;
    const [free, lost] = [instance.machines - running.length, running.filter(({ killed }) => killed).length];
    if (isPending && free > 0) neverIdles = false;
    if (horizon.lt(to)) continue;
    const grown = (key: keyof Account, rate: Exact): Exact => accounts[index][key].add(to.sub(from).mul(rate));
    accounts.push({
      time: to,
      delta: grown('delta', Exact.of(offline.filter(runs).length - running.length + lost)),
      waste: grown('waste', Exact.of(lost)),
      idle: grown('idle', Exact.of(isPending ? 0 : free)),
      bound: grown('bound', Exact.of(instance.machines + 4 * lost, 4)),
    });
  }
  return { accounts, neverIdles };
}
