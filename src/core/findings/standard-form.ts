import { arrivalOrder, mapJobs, type Stint } from '../model/instance.js';
import type { Exact } from '../numbers/exact.js';
import { readBack } from '../numbers/parse.js';
import { type Affine, affineAt, type ExactNumber, type Family, type Finding, mapTimes } from './finding.js';

/**
 * The same finding with one spelling for each number, the policy's stints in order of start, and the offline ones
 * in order of arrival. A certificate is free in these, so whatever compares text or relies on an order starts here.
 */
export function standardForm(finding: Finding): Finding {
  const jobs = mapJobs(finding.instance.jobs, readBack);
  const place = new Map(arrivalOrder(jobs).map((job, index) => [job, index]));
  const offline = finding.optSchedule.toSorted((a, b) => (place.get(a.job) ?? 0) - (place.get(b.job) ?? 0));
  return {
    ...finding,
    instance: { ...finding.instance, jobs: mapJobs(jobs, String) },
    alg: standardNumber(finding.alg),
    opt: standardNumber(finding.opt),
    lowerBound: standardNumber(finding.lowerBound),
    ratio: standardNumber(finding.ratio),
    limit: finding.limit && standardNumber(finding.limit),
    algSchedule: mapTimes(inOrderOfStart(finding.algSchedule, readBack), respelled),
    optSchedule: mapTimes(offline, respelled),
    family: finding.family && standardFamily(finding.family),
  };
}

function standardFamily(family: Family): Family {
  const xi = readBack(family.xi);
  const schedule = inOrderOfStart(family.algSchedule, (time) => affineAt(time, xi));
  return {
    ...family,
    jobs: mapJobs(family.jobs, standardAffine),
    xi: String(xi),
    xiMax: respelled(family.xiMax),
    alg: standardAffine(family.alg),
    opt: standardAffine(family.opt),
    algSchedule: mapTimes(schedule, standardAffine),
  };
}

/** Stints that start together keep their order, which is all that places one of no length. */
function inOrderOfStart<N>(schedule: readonly Stint<N>[], value: (time: N) => Exact): Stint<N>[] {
  return schedule
    .map((stint) => ({ stint, start: value(stint.start) }))
    .sort((a, b) => a.start.compare(b.start))
    .map(({ stint }) => stint);
}

function respelled(text: string): string {
  return String(readBack(text));
}

function standardNumber({ exact, value }: ExactNumber): ExactNumber {
  return { exact: respelled(exact), value };
}

function standardAffine({ base, slope }: Affine): Affine {
  return { base: respelled(base), slope: respelled(slope) };
}
