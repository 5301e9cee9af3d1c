import { RunError } from '../../core/errors.js';
import type { Migrant } from '../../engines/instance-search/genome.js';
import { addImprovement, type Improvement } from '../../store/runs.js';
import { nothingCameBack, type Run, type Step, type Work, type WorkProgress } from '../engine/work.js';
import { hasOwnScale } from '../hunt/own-scale.js';
import { seedsOf } from '../hunt/seeds.js';
import type { Cell } from '../hunt/state.js';
import { Attack } from './attack.js';
import { type Conclusion, conclude, isHuntedOnAll, saveConclusion } from './conclusion.js';
import { CLEARLY, paramsAt, TOLERANCE, type TunePlan, widestSpace } from './plan.js';
import { poolWith, seedsFrom } from './pool.js';
import { clamped, defaultPoint, isSame, type Point } from './range.js';
import type { Screening } from './screen.js';
import type { Proposed } from './screening.js';
import { SetAside } from './set-aside.js';
import { type Choice, TUNE_PART, type TuneState } from './state.js';
import { PROPOSE } from './tasks.js';

/** A choice that stands its first hunt gets ever longer ones, and between them a proof and a look for a better choice. */
const FIRST_WORK = 1.6e8;
const GROWTH = 2;
/** Under a small budget of candidates the first hunt is shorter, about a tenth of it, to leave room for other choices. */
const FIRST_WORK_PER_CANDIDATE = 30;
const FIRST_HUNTS_BEFORE_A_PROOF = 6;
/** From this share of the budget on, the choice under attack is dropped only if it is clearly broken. Later, never. */
const LATE = 0.6;
const TOO_LATE = 0.85;
const MOST_CHOICES = 40;
const INSTANCES_PER_ROUND = 3;

/**
 * The run behind `tune`. It attacks the parameters against which a pool of bad instances does least, and what
 * the attack finds joins the pool. So the optimiser is drawn to the pool's gaps, and each visit closes one.
 */
export class Tuning implements Work {
  /** Only when no choice is left on which the policy works. */
  isDone = false;
  private readonly state: TuneState;
  private readonly setAside: SetAside;
  private attack: Attack;
  /** The requests for a proposal that this sitting has yet to hand out. */
  private unsent: Screening[];
  private readonly history: Improvement[] = [];
  private conclusion: Conclusion | undefined;

  constructor(private readonly run: Run<TunePlan>) {
    const { plan, checkpoint } = run;
    // A default such as 1/3 is hunted as a decimal, and replaces that only if the pool shows it to be better.
    const first = defaultPoint(plan.ranges).map((units, axis) =>
      Number.isInteger(units) ? units : clamped(plan.ranges[axis], units),
    );
    this.state = (checkpoint.get(TUNE_PART) as TuneState | undefined) ?? {
      pool: [],
      choices: [newChoice(first)],
      stage: 'hunt',
      promised: 1,
      until: this.firstWork,
      asked: [],
      rounds: 0,
      attacked: 1,
      screened: 0,
      candidates: 0,
      mishaps: { failures: [], failed: 0, looped: [] },
    };
    this.setAside = new SetAside(run, this.state.mishaps);
    this.attack = this.newAttack(checkpoint, seedsOf(run, 48));
    this.unsent = [...this.state.asked];
  }

  get hasResult(): boolean {
    return this.state.pool.length > 0 || this.attack.cells.every(({ record }) => record !== undefined);
  }

  get progress(): WorkProgress {
    const { state, attack } = this;
    const candidates = state.candidates + attack.candidates;
    // The ratio of the choice under attack is not certified, so it is not shown as one.
    const note = `choice ${state.attacked} looks like ${Math.max(attack.ratio, state.promised).toFixed(4)}`;
    return {
      ratio: undefined,
      exactRatio: undefined,
      note,
      candidates,
      cells: 1,
      cellsSearched: Number(this.hasResult),
    };
  }

  next(): Step | undefined {
    const { state, attack } = this;
    const deadline = this.run.clock.deadlineAt(this.searchEnd);
    const restored = this.hasFailed ? undefined : attack.restored(deadline);
    if (restored) return this.guarded(restored);
    if (this.isDone || (this.used >= 1 && attack.work > 0 && this.survivors.length > 0 && this.mayEnd))
      return undefined;
    const step = state.stage === 'propose' ? this.proposingStep(deadline) : this.guarded(this.attackingStep(deadline));
    if (step || (attack.isBusy && !this.hasFailed) || state.asked.length > 0) return step;
    this.endStage();
    return this.next();
  }

  async finish(): Promise<void> {
    const { run, state, attack, setAside } = this;
    // The search's state stays as it is, so that a run that is resumed takes the course of an unbroken one.
    const { choices } = this;
    const pool = [...attack.worst(INSTANCES_PER_ROUND), ...state.pool];
    if (this.hasResult) this.conclusion = await conclude(run, choices, () => this.screening(pool, [], 'end'), setAside);
    for (const refusal of attack.refusals) run.notify(`nothing more can be proved: ${refusal}`);
    if (this.conclusion) {
      const { params } = this.conclusion.best.policy;
      const samples = attack.cells.map((cell) => ({
        ...cell,
        params,
        found: pool.filter(({ machines }) => machines === cell.machines),
      }));
      if (hasOwnScale(run, samples, attack.refusals)) run.plan.ownScale = true;
    }
    if (this.conclusion || run.clock.isInterrupted) return;
    if (this.hasContender) throw nothingCameBack(run);
    if (setAside.error) run.notify('the policy failed on every choice that was hunted');
    const advice = `continue with "adversary resume ${run.id} --time T"`;
    throw setAside.error ?? new RunError(`the time ended before any choice had been hunted; ${advice}`);
  }

  save(): [string, unknown][] {
    const { db, id } = this.run;
    for (const entry of this.history.splice(0)) addImprovement(db, id, entry);
    if (this.conclusion) saveConclusion(this.run, this.conclusion);
    return [[TUNE_PART, this.state], ...this.attack.save()];
  }

  /** The last part of the time is kept for certifying. */
  private get searchEnd(): number {
    const { budget } = this.run.clock;
    return budget - Math.min(0.1 * budget, 1);
  }

  private get firstWork(): number {
    const { candidates = Number.POSITIVE_INFINITY, machines } = this.run.plan;
    return Math.min(FIRST_WORK, (FIRST_WORK_PER_CANDIDATE * candidates) / machines.length);
  }

  private get used(): number {
    const { clock, plan } = this.run;
    return Math.max(
      clock.seconds / this.searchEnd,
      this.progress.candidates / (plan.candidates ?? Number.POSITIVE_INFINITY),
    );
  }

  private get choiceUnderAttack(): Choice {
    return { point: this.state.choices[0].point, ...this.attack.outcome };
  }

  private get choices(): Choice[] {
    return [this.choiceUnderAttack, ...this.state.choices.slice(1)];
  }

  /** Whether any choice could win. */
  private get hasContender(): boolean {
    return this.choices.some((choice) => isHuntedOnAll(choice) && !this.setAside.has(choice.point));
  }

  /** A budget of candidates is overdrawn until some choice could win, but one of time is not. */
  private get mayEnd(): boolean {
    return this.hasContender || this.run.clock.seconds >= this.searchEnd;
  }

  private get isBroken(): boolean {
    const margin = this.used < LATE ? TOLERANCE : CLEARLY;
    // A failure may have taken away the choice that had the long hunt, and then a short one is no loss.
    const isCheap = this.setAside.hasAny && this.attack.work < 2 * this.firstWork;
    return (this.used < TOO_LATE || isCheap) && this.attack.ratio > this.state.promised + margin;
  }

  private get hasFailed(): boolean {
    return this.setAside.has(this.state.choices[0].point);
  }

  private get survivors(): Choice[] {
    return this.state.choices.filter(({ point }) => !this.setAside.has(point));
  }

  /** A failure of the policy ends the attack, and whatever else comes back from it is ignored. */
  private guarded(step: Step | undefined): Step | undefined {
    const { point } = this.state.choices[0];
    return (
      step && {
        task: step.task,
        fold: (output) => !this.setAside.has(point) && step.fold(output),
        recover: (error) => this.setAside.addError(point, error),
      }
    );
  }

  private attackingStep(deadline: number | undefined): Step | undefined {
    const { state, attack } = this;
    const { work } = attack;
    if (this.hasFailed) return undefined;
    if (state.stage === 'hunt')
      return work < (this.isBroken ? this.firstWork : state.until) ? attack.nextEpoch(deadline) : undefined;
    return work < FIRST_HUNTS_BEFORE_A_PROOF * this.firstWork || this.isBroken
      ? undefined
      : attack.nextProofStep(deadline);
  }

  private proposingStep(deadline: number | undefined): Step<Proposed> | undefined {
    const { state, attack } = this;
    const input = this.unsent.shift();
    const fold = ({ proposal, screened, ...mishaps }: Proposed): boolean => {
      state.asked.shift();
      state.screened += screened;
      this.setAside.add(mishaps);
      if (proposal && (!state.proposal || proposal.ratio < state.proposal.ratio)) state.proposal = proposal;
      return mishaps.failures.length > 0;
    };
    return (
      input && {
        task: { kind: PROPOSE, policy: { ...this.run.plan.policy, params: attack.params }, input, deadline },
        fold,
      }
    );
  }

  private endStage(): void {
    const { stage } = this.state;
    if (stage === 'hunt') this.state.stage = 'prove';
    else if (stage === 'prove') this.askForProposals();
    else this.takeProposal();
  }

  private askForProposals(): void {
    const { state, attack } = this;
    const { islands, ranges } = this.run.plan;
    state.pool = poolWith(this.run.plan, state.pool, attack.worst(INSTANCES_PER_ROUND));
    state.choices[0] = this.choiceUnderAttack;
    const points = [defaultPoint(ranges), ...this.survivors.map(({ point }) => point)];
    const wantsNew = this.used < LATE || this.isBroken || this.hasFailed;
    const count = wantsNew && !this.setAside.isFull ? Math.max(2, Math.ceil(islands / 2)) : 0;
    // Half of them start afresh, since the earlier choices may all lie in one valley.
    state.asked = Array.from({ length: count }, (_, index) =>
      this.screening(state.pool, index % 2 ? [] : points, `${state.rounds}/${index}`),
    );
    this.unsent = [...state.asked];
    Object.assign(state, { stage: 'propose', rounds: state.rounds + 1 });
  }

  private takeProposal(): void {
    const { state, attack } = this;
    const { pool } = state;
    const proposal = state.proposal && !this.setAside.has(state.proposal.point) ? state.proposal : undefined;
    const useful = new Set(proposal?.sources.map((source) => pool[source]));
    Object.assign(state, { stage: 'hunt', proposal: undefined, pool: [...new Set([...useful, ...pool])] });
    if (proposal) state.proposed = proposal.ratio;
    if (this.hasFailed) {
      const next = proposal ?? this.survivors[0];
      if (next) this.turnTo(next);
      else this.isDone = true;
    } else if (
      proposal &&
      proposal.ratio <= attack.ratio - TOLERANCE &&
      !isSame(proposal.point, state.choices[0].point)
    )
      this.turnTo(proposal);
    else Object.assign(state, { promised: attack.ratio, until: GROWTH * attack.work });
  }

  private turnTo(next: Pick<Choice, 'point' | 'ratio'>): void {
    const { state, attack } = this;
    const [present] = state.choices;
    state.candidates += present.candidates;
    const { seconds } = this.run.clock;
    if (!this.hasFailed) this.history.push({ cell: 0, seconds, candidates: state.candidates, ratio: present.ratio });
    const rivals = this.survivors.filter(({ point }) => !isSame(point, next.point));
    state.choices = [newChoice(next.point), ...rivals.sort((a, b) => a.ratio - b.ratio).slice(0, MOST_CHOICES)];
    Object.assign(state, { promised: next.ratio, until: this.firstWork, attacked: state.attacked + 1 });
    this.attack = this.newAttack(new Map(), (cell) => seedsFrom(state.pool, attack.cases, cell));
  }

  private newAttack(checkpoint: ReadonlyMap<string, unknown>, seedsFor: (cell: Cell) => Migrant[]): Attack {
    const { run, state } = this;
    const params = paramsAt(run.plan, state.choices[0].point);
    return new Attack(run, params, `${run.plan.seed}/${state.attacked}`, checkpoint, seedsFor);
  }

  private screening(pool: Migrant[], points: Point[], turn: string): Screening {
    const { ranges, seed } = this.run.plan;
    return {
      ...widestSpace(this.run.plan, pool),
      ranges,
      pool,
      points,
      seed: `${seed}/pool/${turn}`,
      ...this.setAside.warnings,
    };
  }
}

function newChoice(point: Point): Choice {
  return { point, ratio: 1, work: 0, candidates: 0, seconds: 0, trials: [] };
}
