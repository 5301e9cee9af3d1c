import { Exact } from '../../core/numbers/exact.js';
import type { Bound } from '../../engines/game-rules/bound.js';
import type { Case, Ending, Stage } from '../../engines/game-rules/cases.js';
import { timeFor } from '../../engines/game-rules/reasons.js';
import { isRunning, type Position, type Unfinished } from '../../engines/game-rules/rules.js';
import { tallied } from '../text/bound-text.js';
import { counted, cutDecimal, listed } from '../text/notation.js';
import { BoundCases } from './bound-cases.js';
import { LEMMA, modelAndLemma } from './bound-lemma.js';
import { type Block, type Document, type Prose, paragraph, type Table, withDecimal } from './document.js';

/** Of the positions that are no better than a case. More would hide the cases. */
const MOST_OTHERS = 6;
/** Of one machine's jobs. A longer sequence has its equal jobs grouped, and may break over lines. */
const LONGEST_UNBROKEN = 4;

export function boundDocument(notation: Prose, bound: Bound, hasLemma: boolean): Document {
  const told = new TheoremParts(bound, notation);
  const proof = [
    paragraph(told.setting),
    told.moves,
    paragraph(told.assumption),
    told.deadlines,
    paragraph(told.method),
    ...told.stages,
    paragraph('In every case the policy misses its deadline, which is a contradiction.'),
  ];
  const theorem = { kind: 'Theorem', label: `thm:${bound.id}`, claim: told.statement, proof } as const;
  return {
    source: `Bound ${bound.id} of makespan-adversary`,
    parts: [...(hasLemma ? modelAndLemma(notation) : []), theorem],
    needs: hasLemma ? undefined : 'the lemma of another bound',
  };
}

/** A bound's case analysis in words and formulas. */
class TheoremParts {
  private readonly cases: BoundCases;

  constructor(
    bound: Bound,
    private readonly notation: Prose,
  ) {
    this.cases = new BoundCases(bound);
  }

  get statement(): string {
    const { math, parameter, relation } = this.notation;
    const machines = counted(this.cases.adversary.machines, 'identical machine');
    const ratio = math(parameter('rho') + relation['='] + withDecimal(this.notation, this.cases.ratio));
    return `On ${machines}, no deterministic online policy with restarts has a competitive ratio below ${ratio} for the makespan.`;
  }

  get setting(): string {
    const { math, relation } = this.notation;
    const sizes = this.cases.sizes.map((size) => math(this.cases.nameOf(size) + relation['='] + this.valued(size)));
    return (
      `Jobs are named by their sizes, ${listed(sizes)}. The adversary has the moves below. A move is due at its time ` +
      'if the one in the second column was the last to be played. The adversary then sees what has completed and what ' +
      'is running, and either plays the move, which releases its jobs, or lets it pass. It may also stop, and release ' +
      'nothing more.'
    );
  }

  get moves(): Table {
    const { cases, notation } = this;
    const rows = cases.plays.map((play) => {
      const last = play[play.length - 1];
      const jobs = this.counts(last.sizes.map((size) => cases.nameOf(size))).join(notation.comma);
      const before = play.length > 1 ? String(cases.numberOf(play[play.length - 2])) : '';
      return [String(cases.numberOf(last)), before, notation.math(this.valued(last.release)), notation.math(jobs)];
    });
    return {
      kind: 'table',
      title: 'The moves',
      columns: [
        { heading: 'Move', align: 'centre' },
        { heading: 'After', align: 'centre' },
        { heading: 'Time', align: 'left' },
        { heading: 'Jobs', align: 'left' },
      ],
      rows,
      nameOf: (row, column) => (column === 2 ? notation.indexed('t', row) : undefined),
    };
  }

  get assumption(): string {
    const { math, parameter, deadline, name } = this.notation;
    const rho = math(parameter('rho'));
    return (
      `Suppose that a policy has a ratio below ${rho}. The next table has an offline schedule for each move ${math('i')} ` +
      'that can be the last one played. Each machine runs one of the bracketed sequences, with every job as early as ' +
      `possible, which bounds ${math(name('OPT'))}. The policy must then end before the deadline ${math(deadline('i'))}, ` +
      `which is ${rho} times that bound.`
    );
  }

  get deadlines(): Table {
    const { cases, notation } = this;
    const { math, name, relation, deadline, comma } = notation;
    const endings = [cases.outright, ...cases.stages.flatMap((stage) => stage.cases.map(({ ending }) => ending))];
    const lasts = cases.plays
      .map((play) => play[play.length - 1])
      .filter((move) => endings.some((ending) => ending?.last === move));
    const rows = lasts.map((last) => {
      const { makespan, machines } = cases.offline(last);
      const sequences = machines
        .map((stays) => stays.map(({ size }) => cases.nameOf(size)))
        .map((jobs) => `(${jobs.length > LONGEST_UNBROKEN ? this.counts(jobs).join(comma) : jobs.join()})`);
      const formulas = [
        this.counts(sequences).join(comma),
        notation.number(makespan),
        this.brief(makespan.mul(cases.ratio)),
      ];
      return [String(cases.numberOf(last)), ...formulas.map(math)];
    });
    const nameOf = (row: number, column: number): string | undefined => {
      const number = cases.numberOf(lasts[row]);
      return [undefined, undefined, notation.indexed('U', number - 1), deadline(number)][column];
    };
    return {
      kind: 'table',
      title: 'The deadlines',
      columns: [
        { heading: math('i'), align: 'centre' },
        { heading: 'Offline', align: 'left' },
        { heading: math(name('OPT') + relation['<='].trimEnd()), align: 'left' },
        { heading: math(deadline('i')), align: 'left' },
      ],
      rows,
      nameOf,
    };
  }

  get method(): string {
    const { math, parameter, reference } = this.notation;
    const [example, left] = [this.cases.nameOf(this.cases.sizes[0]), parameter('lambda')];
    const lemma = reference(LEMMA);
    return (
      `In a position, ${math(`${example}[${left}]`)} is running with work ${math(left)} left, and ${math(example)} alone is ` +
      'waiting. Whenever a move is due, the cases below are the best positions that plain schedules reach from the ' +
      `one before. By ${lemma} and induction, one of them is no worse than the position of the policy, and the ` +
      'adversary acts as in the first such case. Where it stops, the same lemma lets us bound the makespan from the ' +
      'position of that case. A sum there adds to the present time the least work in which one machine completes the ' +
      'jobs in question. Its first job counts with the work left, and any other with its size, since it must start afresh.'
    );
  }

  /** Each with its cases, which are numbered through the whole proof. */
  get stages(): Block[] {
    const { stages, opening, outright } = this.cases;
    if (!outright)
      return stages.map((stage) => ({
        kind: 'cases',
        heading: this.heading(stage),
        cases: stage.cases.map((own) => [own.number, this.told(own, stage)]),
        closing: this.others(stage),
      }));
    const heading = `The adversary plays move 1 and stops. ${this.ending(outright, opening.release)}`;
    return [{ kind: 'cases', heading, cases: [] }];
  }

  private heading({ due, since, origins }: Stage): string {
    const next = `Move ${this.cases.numberOf(due)} is due at time ${this.time(due.release)}.`;
    const positions = origins.map(({ from, position }, place) => {
      const lead = from ? `After case ${from.number},` : 'The adversary plays move 1, so';
      const subject = place === 0 ? `the position at time ${this.time(since)}` : 'it';
      return `${lead} ${subject} is ${position.length ? this.jobs(position) : 'empty'}.`;
    });
    return [...positions, next].join(' ');
  }

  private others({ others }: Stage): string | undefined {
    if (others.length === 0) return undefined;
    if (others.length > MOST_OTHERS)
      return `Plain schedules reach ${others.length} other positions, each of which is no better than one of these.`;
    const told = others.map(
      ({ position, coveredBy }) => `${this.jobs(position)}, which is no better than case ${coveredBy.number}`,
    );
    return `Any other plain schedule leaves ${told.join('; or ')}.`;
  }

  private told({ from, killed, started, position, plays, ending }: Case, { due, since, origins }: Stage): string {
    const names = (sizes: readonly Exact[]): string => this.list(sizes.map((size) => this.cases.nameOf(size)).sort());
    const instants = [...new Map(started.map(({ start }) => [String(start), start])).values()];
    const starts = instants.map((instant) => {
      const sizes = started.filter(({ start }) => start.eq(instant)).map(({ size }) => size);
      return `starts ${names(sizes)} at ${instant.eq(since) ? 'once' : `time ${this.time(instant)}`}`;
    });
    const deeds = [...(killed.length ? [`kills ${names(killed)}`] : []), ...starts];
    const policy = origins.length > 1 ? `After case ${from?.number}, the policy` : 'The policy';
    const done = deeds.length ? listed(deeds) : 'neither kills nor starts a job';
    const left = position.length ? this.jobs(position) : 'no job';
    const number = this.cases.numberOf(due);
    const reply = plays
      ? `Play move ${number}${ending ? ' and stop' : ''}.`
      : ending
        ? `Stop after move ${this.cases.numberOf(ending.last)}.`
        : `Let move ${number} pass.`;
    return `${policy} ${done}, which leaves ${left}. ${reply}${ending ? ` ${this.ending(ending, due.release)}` : ''}`;
  }

  private ending({ last, position, reason, makespan }: Ending, now: Exact): string {
    const { math, number, relation, deadline } = this.notation;
    const { machines } = this.cases.adversary;
    const due = deadline(this.cases.numberOf(last));
    const late = (end: Exact): string => this.valued(end) + relation['>='] + due;
    const sum = (jobs: Position): string => {
      const terms = jobs.map((job, place) => (place === 0 ? this.job(job) : this.cases.nameOf(job.size)));
      return math([this.term(now), ...terms].join(' + ') + relation['='] + late(now.add(timeFor(jobs))));
    };
    if (reason.kind === 'assignments')
      return `Every way to share ${this.jobs(position)} among the machines ends no earlier than ${math(late(makespan))}.`;
    if (reason.kind === 'work') {
      const end = now.add(reason.work.div(Exact.of(machines)));
      return `The work left is ${math(number(reason.work))}, so some machine ends no earlier than ${math(late(end))}.`;
    }
    const { alone, pair, crowd, together } = reason;
    if (crowd.length === 1) return `The job ${this.jobs(crowd)} ends no earlier than ${sum(together)}.`;
    const left = machines - alone.length;
    const share =
      left === 1
        ? `One machine is left for ${this.jobs(crowd)}, and it`
        : `One of the ${alone.length ? `other ${left}` : left} machines completes ${together.length} of ${this.jobs(crowd)}, and`;
    const crowding = `${share} ends no earlier than ${sum(together)}.`;
    if (alone.length === 0) return crowding;
    const which = alone.length > 1 ? `one of ${this.jobs(alone)}` : this.jobs(alone);
    const others =
      crowd.length + alone.length === position.length
        ? 'any other job'
        : `another of ${this.jobs([...alone, ...crowd])}`;
    const need =
      alone.length > 1 ? `these need ${alone.length} machines to themselves` : 'it needs a machine to itself';
    const among = others === 'any other job' ? '' : 'among these jobs ';
    return `A machine that completes ${which} and ${others} ends no earlier than ${sum(pair)}, so ${among}${need}. ${crowding}`;
  }

  private job(job: Unfinished): string {
    return this.cases.nameOf(job.size) + (isRunning(job) ? `[${this.notation.number(job.left)}]` : '');
  }

  private jobs(position: Position): string {
    return this.list(position.map((job) => this.job(job)));
  }

  private time(value: Exact): string {
    return this.notation.math(this.notation.number(value));
  }

  private list(formulas: readonly string[]): string {
    return listed(this.counts(formulas).map(this.notation.math));
  }

  private counts(formulas: readonly string[]): string[] {
    return tallied(formulas, (count, formula) => count + this.notation.copies + formula);
  }

  private term(value: Exact): string {
    const text = this.notation.number(value);
    return value.terms().length > 1 && value.denominator === 1n ? `(${text})` : text;
  }

  /** A long deadline would widen the table, and is defined exactly in the text. */
  private brief(value: Exact): string {
    return value.denominator > 9999n ? cutDecimal(value, 3, this.notation.ellipsis) : this.valued(value);
  }

  private valued(value: Exact): string {
    return withDecimal(this.notation, value, 3);
  }
}
