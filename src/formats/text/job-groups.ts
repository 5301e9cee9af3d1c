import { isDeepStrictEqual } from 'node:util';
import type { Finding } from '../../core/findings/finding.js';
import { type Job, mapJobs } from '../../core/model/instance.js';
import { readBack } from '../../core/numbers/parse.js';
import { fixed } from '../../engines/explain/story.js';
import { jobRuns, type Notation, spellAffine } from './notation.js';

export interface JobGroup {
  jobs: string;
  /** The index of its first job. */
  first: number;
  count: number;
  release: string;
  size: string;
}

export function jobGroups({ family, instance }: Finding, notation: Notation): JobGroup[] {
  return groupsOf(family?.jobs ?? mapJobs(instance.jobs, fixed), notation, (number) => spellAffine(notation, number));
}

/** Only neighbours are grouped, because the order of the list breaks ties. */
export function groupsOf<N>(jobs: readonly Job<N>[], notation: Notation, spell: (number: N) => string): JobGroup[] {
  const groups: { job: Job<N>; members: number[] }[] = [];
  for (const [index, job] of jobs.entries()) {
    const last = groups.at(-1);
    if (last && isDeepStrictEqual(last.job, job)) last.members.push(index);
    else groups.push({ job, members: [index] });
  }
  return groups.map(({ job, members }) => ({
    jobs: notation.math(jobRuns(notation, members).join(', ')),
    first: members[0],
    count: members.length,
    release: notation.math(spell(job.release)),
    size: notation.math(spell(job.size)),
  }));
}

/** Lets a family's table read back as the certified member, even when it is copied alone. */
export function memberRemark({ family }: Finding): string | undefined {
  const hasXi = family?.jobs.some(
    ({ release, size }) => !readBack(release.slope).isZero || !readBack(size.slope).isZero,
  );
  return hasXi ? `at ξ = ${family?.xi}` : undefined;
}
