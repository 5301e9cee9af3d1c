import { Exact } from '../../core/numbers/exact.js';
import type { Move } from '../../engines/game-rules/adversary.js';
import type { Bound } from '../../engines/game-rules/bound.js';
import type { Case, Ending, Stage } from '../../engines/game-rules/cases.js';
import { timeFor } from '../../engines/game-rules/reasons.js';
import { isRunning, type Position } from '../../engines/game-rules/rules.js';
import { tallied } from '../text/bound-text.js';
import { counted, listed, type Notation, truncated } from '../text/notation.js';
import { BoundCases } from './bound-cases.js';
import { type Block, type Document, paragraph, type Table } from './document.js';

/** Longer offline schedules are broken over lines. */
const LONGEST_SEQUENCES = 60;

export function boundDocument(notation: Notation, bound: Bound): Document {
  const told = new TheoremParts(bound, notation);
  return {
    source: `Bound ${bound.id} of makespan-adversary`,
    kind: 'Theorem',
    label: `thm:${bound.id}`,
    statement: paragraph(told.statement),
    proof: [
      paragraph(told.setting),
      told.moves,
      paragraph(told.assumptions),
      ...told.stages,
      paragraph('In every case the policy misses its deadline, which is a contradiction.'),
    ],
  };
}

/** A bound's case analysis in words and formulas. */
class TheoremParts {
  private readonly cases: BoundCases;

  constructor(
    bound: Bound,
    private readonly notation: Notation,
  ) {
    this.cases = new BoundCases(bound);
  }

  get statement(): string {
    const { math, parameter, relation } = this.notation;
    const machines = counted(this.cases.adversary.machines, 'identical machine');
    const ratio = math(parameter('rho') + relation['='] + this.valued(this.cases.ratio, 6));
    return `On ${machines}, no deterministic online policy with restarts has a competitive ratio below ${ratio} for the makespan.`;
  }

  get setting(): string {
    const { math, relation } = this.notation;
    const sizes = this.cases.sizes.map((size) => math(this.cases.nameOf(size) + relation['='] + this.valued(size)));
    return (
      `Jobs are named by their sizes, ${listed(sizes)}. The adversary has the moves below, and may stop after any. ` +
      'Offline, each machine can run one of the bracketed sequences, with every job as early as possible.'
    );
  }

  get moves(): Table {
    const { math, name, relation, deadline } = this.notation;
    const { rows } = this;
    return {
      kind: 'table',
      columns: [
        { heading: 'Move', align: 'centre' },
        { heading: 'After', align: 'centre' },
        { heading: 'Time', align: 'left' },
        { heading: 'Jobs', align: 'left' },
        { heading: 'Offline', align: rows.some((cells) => cells[4].length > LONGEST_SEQUENCES) ? 'wrapped' : 'left' },
        { heading: math(name('OPT') + relation['<='].trimEnd()), align: 'left' },
        { heading: math(deadline('i')), align: 'left' },
      ],
      rows,
      fit: 'small',
    };
  }

  private get rows(): string[][] {
    const { cases, notation } = this;
    return cases.plays.map((play) => {
      const last = play[play.length - 1];
      const { makespan, machines } = cases.offline(last);
      const sequences = machines.map((stays) => `(${stays.map(({ size }) => cases.nameOf(size)).join()})`);
      const formulas = [
        notation.number(last.release),
        this.counts(last.sizes.map((size) => cases.nameOf(size))).join(', '),
        this.counts(sequences).join(notation.comma),
        notation.number(makespan),
        this.brief(makespan.mul(cases.ratio)),
      ];
      const before = play.length > 1 ? String(cases.numberOf(play[play.length - 2])) : '';
      return [String(cases.numberOf(last)), before, ...formulas.map(notation.math)];
    });
  }

  get assumptions(): string {
    const { math, parameter, deadline } = this.notation;
    const rho = parameter('rho');
    const example = this.cases.nameOf(this.cases.sizes[0]);
    return (
      `Suppose that a policy has a ratio below ${math(rho)}. If move ${math('i')} is the last, it must then end before ` +
      `${math(deadline('i'))}, which is ${math(rho)} times the offline makespan. Let it know the table. Between two ` +
      'of its times it learns nothing, so it may as well kill jobs only at these times, only to start others, and ' +
      `never leave a machine idle while a job waits. Its position is the set of its unfinished jobs, where ${math(`${example}[t]`)} is running ` +
      `with work ${math('t')} left, and a plain ${math(example)} is waiting. A position is no worse than another if its jobs ` +
      'map one to one to jobs that are no smaller and have no less work left, since the policy can then imitate the ' +
      'other. So whenever a move is due, we list only the best positions that the policy can have reached. Each sum ' +
      'below adds to the present time the least work for one machine, on which only the first job can keep its progress.'
    );
  }

  /** Each with its cases, which are numbered through the whole proof. */
  get stages(): Block[] {
    const { stages, opening, outright } = this.cases;
    const start = `The adversary plays move 1.`;
    if (outright) return [{ kind: 'cases', heading: `${start} ${this.ending(outright, opening.release)}`, cases: [] }];
    return stages.map((stage) => {
      const time = this.notation.math(this.notation.number(stage.due.release));
      const due = `Move ${this.cases.numberOf(stage.due)} is due at time ${time}.`;
      const after = this.sourcesOf(stage);
      const heading = after.length ? `After case${after.length > 1 ? 's' : ''} ${listed(after.map(String))}:` : start;
      return {
        kind: 'cases',
        heading: `${heading} ${after.length ? due.replace('M', 'm') : due}`,
        cases: stage.cases.map((own) => [own.number, this.told(own, stage.due, after.length > 1)]),
      };
    });
  }

  /** The cases from which the game goes on to this stage. */
  private sourcesOf({ due }: Stage): number[] {
    const play = this.cases.plays[this.cases.numberOf(due) - 1];
    const parent = play[play.length - 2];
    const place = parent.then.indexOf(due);
    const source = this.cases.stages.find((stage) => stage.due === (place > 0 ? parent.then[place - 1] : parent));
    return (
      source?.cases.filter(({ plays, ending }) => !ending && plays === (place === 0)).map(({ number }) => number) ?? []
    );
  }

  private told({ from, killed, started, position, plays, ending }: Case, due: Move, namesParent: boolean): string {
    const names = (sizes: readonly Exact[]): string => this.list(sizes.map((size) => this.cases.nameOf(size)).sort());
    const deeds = [killed.length ? `killed ${names(killed)}` : [], started.length ? `started ${names(started)}` : []];
    const has = position.length ? `is left with ${this.jobs(position)}` : 'has no job left';
    const policy = namesParent ? `From case ${from?.number}, the policy` : 'The policy';
    const done = deeds.flat().length ? ` has ${deeds.flat().join(' and ')}, and` : '';
    const number = this.cases.numberOf(due);
    const reply = plays
      ? `Play move ${number}${ending ? ' and stop' : ''}.`
      : ending
        ? 'Stop.'
        : `Let move ${number} pass.`;
    return `${policy}${done} ${has}. ${reply}${ending ? ` ${this.ending(ending, due.release)}` : ''}`;
  }

  private ending({ last, position, reason, makespan }: Ending, now: Exact): string {
    const { math, number, relation, deadline } = this.notation;
    const { machines } = this.cases.adversary;
    const due = deadline(this.cases.numberOf(last));
    const late = (end: Exact): string => this.valued(end) + relation['>='] + due;
    const sum = (jobs: Position): string => {
      const terms = jobs.map((job, place) =>
        place === 0 && isRunning(job) ? this.term(job.left) : this.cases.nameOf(job.size),
      );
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
    return `A machine that completes ${which} and ${others} ends no earlier than ${sum(pair)}, so ${need}. ${crowding}`;
  }

  private jobs(position: Position): string {
    return this.list(
      position.map(
        (job) => this.cases.nameOf(job.size) + (isRunning(job) ? `[${this.notation.number(job.left)}]` : ''),
      ),
    );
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
    const full = this.valued(value);
    return value.denominator > 9999n ? full.slice(full.indexOf(this.notation.relation['~']) + 1) : full;
  }

  /** With a decimal beside it, so that a reader can compare at a glance. */
  private valued(value: Exact, places = 3): string {
    const { number, relation } = this.notation;
    if (value.isRational && value.denominator === 1n) return number(value);
    const half = Exact.of(1n, 2n * 10n ** BigInt(places));
    return number(value) + relation['~'] + truncated(value.add(half), places);
  }
}
