import { type Affine, type Finding, mapTimes, strengthOf } from '../../core/findings/finding.js';
import { type LateJob, lateJobOf } from '../../core/findings/padding.js';
import { standardForm } from '../../core/findings/standard-form.js';
import { type Job, mapJobs, type Stint } from '../../core/model/instance.js';
import { readBack } from '../../core/numbers/parse.js';
import { fixed, isSame, type Story } from '../../engines/explain/story.js';
import { type JobGroup, jobGroups, memberRemark } from '../text/job-groups.js';
import { counted, listed, type Notation, spellAffine, xiRange } from '../text/notation.js';
import { type Block, type Document, type Prose, paragraph, type Table, withDecimal } from './document.js';
import { policyText, ruleText } from './rule.js';
import { stepTexts } from './steps.js';

export const TIE_RULES =
  'Jobs released together arrive one at a time in the order listed, after the machines that come free at that ' +
  'instant have been refilled. Of two jobs of equal size, the later one counts as larger.';

export function makespansText({ math, name }: Notation): string {
  return `${math(name('ALG'))} is the makespan of the policy, and ${math(name('OPT'))} the least of any offline schedule.`;
}

export function findingDocument(notation: Prose, finding: Finding, story: Story): Document {
  const told = new Exposition(finding, notation);
  const { id, policy, instance } = finding;
  const late = lateJobOf(finding);
  const { math, relation } = notation;
  const ratio = `the competitive ratio of ${policyText(notation, policy)}`;
  const claim = late
    ? `For every ${math(`m${relation['>=']}${instance.machines}`)}, ${ratio} on ${math('m')} machines is at least ${told.bound}.`
    : `On ${counted(instance.machines, 'machine')}, ${ratio} is at least ${told.bound}.`;
  const first = late ? [`First let ${math(`m${relation['=']}${instance.machines}`)}.`] : [];
  const proof = [
    paragraph(
      ruleText(notation, policy, story),
      ...(late ? [TIE_RULES] : told.tieRules),
      makespansText(notation),
      ...first,
    ),
    ...told.instanceAndRun(story),
    ...(late ? [paragraph(told.padding(late))] : []),
  ];
  return {
    source: `Finding ${id} of makespan-adversary`,
    parts: [{ kind: 'Proposition', label: `prop:${id}`, claim, proof }],
  };
}

export function jobTable({ math, indexed }: Notation, groups: readonly JobGroup[], comment?: string): Table {
  const hasCounts = groups.some(({ count }) => count > 1);
  const columns: Table['columns'] = [
    { heading: 'Jobs', align: 'left' },
    ...(hasCounts ? [{ heading: 'No.', align: 'right' } as const] : []),
    { heading: `Release ${math('r_j')}`, align: 'left' },
    { heading: `Size ${math('p_j')}`, align: 'left' },
  ];
  const nameOf = (row: number, column: number): string | undefined => {
    const letter = ['p', 'r'][columns.length - 1 - column];
    return letter && indexed(letter, groups[row].first);
  };
  const rows = groups.map(({ jobs, count, release, size }) => [jobs, hasCounts ? String(count) : [], release, size]);
  return { kind: 'table', title: 'The jobs', columns, rows: rows.map((cells) => cells.flat()), nameOf, comment };
}

/** A finding in words and formulas, with ξ symbolic where it has a family. */
export class Exposition {
  private readonly jobs: Job<Affine>[];
  private readonly schedule: Stint<Affine>[];
  private readonly finding: Finding;

  constructor(
    finding: Finding,
    private readonly notation: Prose,
  ) {
    this.finding = standardForm(finding);
    const { family, instance, algSchedule } = this.finding;
    this.jobs = family?.jobs ?? mapJobs(instance.jobs, fixed);
    this.schedule = family?.algSchedule ?? mapTimes(algSchedule, fixed);
  }

  /** The jobs, what the policy does with them, and the ratio that follows. */
  instanceAndRun(story: Story): Block[] {
    const { notation, finding } = this;
    const range = story.xiMax ? `, where ${xiRange(notation, story.xiMax)}` : '';
    return [
      paragraph(`Consider the following ${counted(this.jobs.length, 'job')}${range}.`),
      jobTable(notation, jobGroups(finding, notation), memberRemark(finding)),
      paragraph('The policy runs as follows.'),
      { kind: 'steps', steps: stepTexts(notation, story.steps) },
      paragraph(`${this.ending} ${this.conclusion}`),
    ];
  }

  /** The lower bound on the competitive ratio. */
  get bound(): string {
    return this.withDecimal(String(strengthOf(this.finding)));
  }

  /** The proof of the padding lemma, for this instance. */
  padding({ job, start }: LateJob): string {
    const { math, relation, name, comma, indexed, xi } = this.notation;
    const [P, late] = [math('P'), math(this.notation.job(job))];
    const end = `${name('min')}(${spellAffine(this.notation, start)}${comma}P) + ${indexed('p', job)}`;
    const same = this.finding.family
      ? `has the same limit as before, as ${math(`${xi}${relation['->']}0`)}`
      : `is ${this.formula(this.alg)}`;
    return (
      `On more machines, let ${math(`P${relation['=']}${spellAffine(this.notation, this.opt)}`)}. For each further machine, add a ` +
      `job of size ${P} that is released at time ${math('0')} and listed first. Offline it has a machine to itself. The ` +
      `policy starts it at once and never replaces it, since no job is larger. So until time ${P} the other jobs run as ` +
      `above, and after that nothing arrives. Hence ${late} completes no earlier than ${math(end)}, which ${same}.`
    );
  }

  private get ending(): string {
    const { math, name, relation, job } = this.notation;
    const last = this.schedule.findLast(({ end, killed }) => !killed && isSame(end, this.alg)) as Stint<Affine>;
    return `Job ${math(job(last.job))} completes last, so ${math(name('ALG') + relation['='] + spellAffine(this.notation, this.alg))}.`;
  }

  get offlineSchedule(): string {
    const { math, job, comma } = this.notation;
    const machines = new Map<number, number[]>();
    for (const stint of this.finding.optSchedule)
      machines.set(stint.machine, [...(machines.get(stint.machine) ?? []), stint.job]);
    const sequences = [...machines.values()].map((jobs) => math(`(${jobs.map(job).join(comma)})`));
    return `Offline, the machines can run ${listed(sequences)}, each job as early as it can`;
  }

  /** The offline schedule, OPT and the ratio. */
  private get conclusion(): string {
    const { finding, notation } = this;
    const { math, name, relation, xi } = notation;
    const { family, optProven } = finding;
    // A family's schedule is proven optimal at its member and at 0, not at every ξ between.
    const isEquality = optProven && !family;
    const opt = name('OPT') + relation[isEquality ? '=' : '<='] + spellAffine(notation, this.opt);
    const ratio = `${name('ALG')}/${name('OPT')}`;
    const offline = `${this.offlineSchedule}${isEquality ? '. That is optimal' : ''}, so ${math(opt)}.`;
    if (!family)
      return `${offline} Hence ${math(ratio + relation[isEquality ? '=' : '>='] + this.decimalOf(finding.ratio.exact))}.`;
    const limit = this.withDecimal((finding.limit ?? finding.ratio).exact);
    return `${offline} As ${math(`${xi}${relation['->']}0`)}, the ratio ${math(ratio)} tends to ${family.limitProven ? '' : 'at least '}${limit}.`;
  }

  /** Stated only where the instance has a tie. */
  get tieRules(): string[] {
    const key = ({ base, slope }: Affine): string => `${base} ${slope}`;
    const releases = new Set(this.jobs.map((job) => key(job.release)));
    const hasTie =
      releases.size < this.jobs.length ||
      new Set(this.jobs.map((job) => key(job.size))).size < this.jobs.length ||
      this.schedule.some(({ end, killed }) => !killed && releases.has(key(end)));
    return hasTie ? [TIE_RULES] : [];
  }

  private get alg(): Affine {
    return this.finding.family?.alg ?? fixed(this.finding.alg.exact);
  }

  private get opt(): Affine {
    return this.finding.family?.opt ?? fixed(this.finding.opt.exact);
  }

  private formula(affine: Affine): string {
    return this.notation.math(spellAffine(this.notation, affine));
  }

  private withDecimal(exact: string): string {
    return this.notation.math(this.decimalOf(exact));
  }

  private decimalOf(exact: string): string {
    return withDecimal(this.notation, readBack(exact));
  }
}
