import { type Affine, affineAt, type Finding, mapTimes, strengthOf } from '../../findings/finding.js';
import { standardForm } from '../../findings/standard-form.js';
import { type Job, mapJobs, type Stint } from '../../model/instance.js';
import { readBack } from '../../numbers/parse.js';
import { jobRuns, listed, type Notation, spellAffine } from './notation.js';

const MOST_SENTENCES = 6;

export interface JobGroup {
  jobs: string;
  count: number;
  release: string;
  size: string;
}

/** A finding in words and formulas, with ξ symbolic where it has a family. Every format tells it this way. */
export class Exposition {
  private readonly jobs: Job<Affine>[];
  private readonly schedule: Stint<Affine>[];
  private readonly finding: Finding;

  constructor(
    finding: Finding,
    private readonly notation: Notation,
  ) {
    this.finding = standardForm(finding);
    const { family, instance, algSchedule } = this.finding;
    this.jobs = family?.jobs ?? mapJobs(instance.jobs, fixed);
    this.schedule = family?.algSchedule ?? mapTimes(algSchedule, fixed);
  }

  /** Only neighbours are grouped, because the order of the list breaks ties. */
  get groups(): JobGroup[] {
    const { notation } = this;
    const groups: { job: Job<Affine>; members: number[] }[] = [];
    for (const [index, job] of this.jobs.entries()) {
      const last = groups.at(-1);
      if (last && same(last.job.release, job.release) && same(last.job.size, job.size)) last.members.push(index);
      else groups.push({ job, members: [index] });
    }
    return groups.map(({ job, members }) => ({
      jobs: notation.math(jobRuns(notation, members).join(', ')),
      count: members.length,
      release: this.formula(job.release),
      size: this.formula(job.size),
    }));
  }

  /** The lower bound on the competitive ratio. */
  get bound(): string {
    return this.withDecimal(String(strengthOf(this.finding)));
  }

  get xiRange(): string | undefined {
    const { family } = this.finding;
    const { math, xi, relation, number } = this.notation;
    return family ? math(['0', xi, number(readBack(family.xiMax))].join(relation['<'])) : undefined;
  }

  /** The policy's run, as a few sentences in order of time. */
  get steps(): string[] {
    const unexplained = new Set(this.schedule.filter((stint) => stint.killed));
    const clauses = this.instants.map(
      (time) => `at time ${this.formula(time)}, ${listed(this.eventsAt(time, unexplained))}`,
    );
    const each = Math.ceil(clauses.length / MOST_SENTENCES);
    const sentences = Array.from({ length: Math.ceil(clauses.length / each) }, (_, index) =>
      clauses.slice(index * each, (index + 1) * each).join('; '),
    );
    const abandoned = [...unexplained].map(({ job, end }) => `${this.names([job])} at time ${this.formula(end)}`);
    if (abandoned.length) sentences.push(`along the way it also kills ${listed(abandoned)}`);
    const last = this.schedule.findLast(({ end, killed }) => !killed && same(end, this.alg)) as Stint<Affine>;
    const { math, name, relation } = this.notation;
    sentences.push(
      `job ${this.names([last.job])} completes last, so ${math(name('ALG') + relation['='] + spellAffine(this.notation, this.alg))}`,
    );
    return sentences.map((sentence) => `${sentence[0].toUpperCase()}${sentence.slice(1)}.`);
  }

  /** The offline schedule, OPT and the ratio. */
  get conclusion(): string {
    const { finding, notation } = this;
    const { math, name, relation, xi } = notation;
    const { family, optProven, optSchedule } = finding;
    const machines = new Map<number, number[]>();
    for (const { machine, job } of optSchedule) machines.set(machine, [...(machines.get(machine) ?? []), job]);
    const sequences = [...machines.values()].map((jobs) => math(`(${jobs.map(notation.job).join(notation.comma)})`));
    // A family's schedule is proven optimal at its member and at 0, not at every ξ between.
    const isEquality = optProven && !family;
    const opt =
      name('OPT') + relation[isEquality ? '=' : '<='] + spellAffine(notation, family?.opt ?? fixed(finding.opt.exact));
    const ratio = `${name('ALG')}/${name('OPT')}`;
    const offline = `Offline, the machines can run ${listed(sequences)}${isEquality ? ', which is optimal' : ''}, so ${math(opt)}.`;
    if (!family)
      return `${offline} Hence ${math(ratio + relation[isEquality ? '=' : '>='] + this.decimalOf(finding.ratio.exact))}.`;
    const limit = this.withDecimal((finding.limit ?? finding.ratio).exact);
    return `${offline} As ${math(`${xi}${relation['->']}0`)}, the ratio ${math(ratio)} tends to ${family.limitProven ? '' : 'at least '}${limit}.`;
  }

  /** Stated only where the instance has a tie. */
  get tieRules(): string | undefined {
    const key = ({ base, slope }: Affine): string => `${base} ${slope}`;
    const releases = new Set(this.jobs.map((job) => key(job.release)));
    const hasTie =
      releases.size < this.jobs.length ||
      new Set(this.jobs.map((job) => key(job.size))).size < this.jobs.length ||
      this.schedule.some(({ end, killed }) => !killed && releases.has(key(end)));
    const rules =
      'Jobs released together arrive one at a time in the order listed, after the machines that come free at that ' +
      'instant have been refilled. Of two jobs of equal size, the later one counts as larger.';
    return hasTie ? rules : undefined;
  }

  private get alg(): Affine {
    return this.finding.family?.alg ?? fixed(this.finding.alg.exact);
  }

  /** The times at which a job arrives or starts, in order. */
  private get instants(): Affine[] {
    const xi = readBack(this.finding.family?.xi ?? '0');
    return [...this.jobs.map((job) => job.release), ...this.schedule.map((stint) => stint.start)]
      .filter((time, index, all) => all.findIndex((other) => same(other, time)) === index)
      .map((time) => ({ time, value: affineAt(time, xi) }))
      .sort((a, b) => a.value.compare(b.value))
      .map(({ time }) => time);
  }

  private eventsAt(time: Affine, unexplained: Set<Stint<Affine>>): string[] {
    const stints = this.schedule.filter((stint) => same(stint.start, time));
    const waiting = this.jobs.flatMap(({ release }, job) =>
      same(release, time) && !stints.some((stint) => stint.job === job) ? [job] : [],
    );
    const phases: { verb: string; jobs: number[]; victims: number[] }[] = [];
    for (const stint of stints) {
      const before = this.schedule.slice(0, this.schedule.indexOf(stint));
      const previous = before.findLast(({ machine }) => machine === stint.machine);
      const victim = previous?.killed && same(previous.end, stint.start) ? previous : undefined;
      const verb = victim ? 'replace' : before.some(({ job }) => job === stint.job) ? 'restart' : 'start';
      if (victim) unexplained.delete(victim);
      if (phases.at(-1)?.verb !== verb || (victim && phases.at(-1)?.jobs.includes(victim.job)))
        phases.push({ verb, jobs: [], victims: [] });
      phases[phases.length - 1].jobs.push(stint.job);
      if (victim) phases[phases.length - 1].victims.push(victim.job);
    }
    if (waiting.length)
      phases.push({ verb: waiting.length === 1 ? 'arrives and wait' : 'arrive and wait', jobs: waiting, victims: [] });
    return phases.map(({ verb, jobs, victims }) =>
      `${this.names(jobs)} ${verb}${jobs.length === 1 ? 's' : ''} ${this.names(victims)}`.trimEnd(),
    );
  }

  private names(jobs: readonly number[]): string {
    return listed(
      jobRuns(
        this.notation,
        jobs.toSorted((a, b) => a - b),
      ).map(this.notation.math),
    );
  }

  private formula(affine: Affine): string {
    return this.notation.math(spellAffine(this.notation, affine));
  }

  private withDecimal(exact: string): string {
    return this.notation.math(this.decimalOf(exact));
  }

  private decimalOf(exact: string): string {
    const value = readBack(exact);
    const decimal = String(Number(value.toNumber().toFixed(6)));
    if (decimal === exact) return exact;
    return this.notation.number(value) + this.notation.relation[readBack(decimal).eq(value) ? '=' : '~'] + decimal;
  }
}

function fixed(base: string): Affine {
  return { base, slope: '0' };
}

function same(a: Affine, b: Affine): boolean {
  return a.base === b.base && a.slope === b.slope;
}
