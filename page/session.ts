import type {
  Draft,
  EventView,
  Flawed,
  Handle,
  History,
  Move,
  Outcome,
  View,
  ViewRequest,
} from '../src/api/explore/protocol.js';
import { ask } from './client.js';
import { extended, isSame, redone, undone } from './history.js';

/** How long a drag has to rest before the thorough view is asked for. */
const REST_MS = 70;
/** A key that is held down must not run far ahead of the answers. */
const MOST_WAITING_MOVES = 20;

/** Moves with the same gesture are undone together. A move is made only when its turn comes. */
interface WaitingMove {
  gesture: object;
  make(): Move;
}

export function withNumber(draft: Draft, handle: Handle, text: string): Draft {
  if (handle.kind === 'parameter') return { ...draft, params: { ...draft.params, [handle.name]: text } };
  const jobs = draft.jobs.map((job, index) => (index === handle.job ? { ...job, [handle.kind]: text } : job));
  return { ...draft, jobs };
}

/** The draft with its history, and the server's latest word on it. One request is under way at a time. */
export class Session {
  view: View | undefined;
  /** The last that there were. They stay, dimmed, while the draft or the policy is flawed. */
  policy: View['policy'];
  chart: Outcome['figure'] | undefined;
  events: EventView[] = [];
  /** `stale`: the view is of an earlier draft. `quick`: the thorough one is still to come. */
  stage: 'stale' | 'quick' | 'settled' = 'stale';
  /** Why the draft has no view. */
  refusal: string | undefined;
  /** The number that has just snapped to a tie. */
  tie: Handle | undefined;
  isDragging = false;
  /** Counts the changes that were no moves. */
  edits = 0;

  /** The latest step, and the history without it. */
  private step: { gesture: object; before: History } | undefined;
  /** The first stays here until it is answered, so that asking again cannot lose it. */
  private moves: WaitingMove[] = [];
  private asking: { isThorough: boolean; abandon: AbortController } | undefined;
  private rest: ReturnType<typeof setTimeout> | undefined;
  private width: number | undefined;
  private awaitingMoves: (() => void)[] = [];

  constructor(
    public history: History,
    /** That of the policy's file, or none while the server does not answer. */
    public version: string | undefined,
    private readonly onChange: () => void,
  ) {}

  get draft(): Draft {
    return this.history.draft;
  }

  get outcome(): Outcome | undefined {
    return this.refusal ? undefined : this.view?.outcome;
  }

  textOf(handle: Handle): string {
    if (handle.kind !== 'parameter') return this.draft.jobs[handle.job][handle.kind];
    if (Object.hasOwn(this.draft.params, handle.name)) return this.draft.params[handle.name];
    return this.policy?.parameters.find(({ name }) => name === handle.name)?.default ?? '';
  }

  edit(draft: Draft): void {
    this.record(draft, {});
    this.restart();
  }

  undo(): void {
    this.replace(undone(this.history));
  }

  redo(): void {
    this.replace(redone(this.history));
  }

  /** The axis may shrink again. The answer to a move that is under way is followed by a thorough view anyway. */
  endDrag(): void {
    this.isDragging = false;
    if (!this.asking || this.asking.isThorough) this.fetchView(true);
  }

  /** Takes back a gesture that is under way. */
  cancel(gesture: object): void {
    this.replace(this.step?.gesture === gesture ? this.step.before : this.history);
  }

  /** Only the latest position of a drag matters, but every press of a key does. */
  move(gesture: object, make: () => Move): void {
    if (this.isDragging && this.moves.at(-1)?.gesture === gesture) this.moves.pop();
    if (this.moves.length < MOST_WAITING_MOVES) this.moves.push({ gesture, make });
    if (!this.asking || this.asking.isThorough) this.fetchView(false);
  }

  /** The draft after the moves that were already made. */
  async finalDraft(): Promise<Draft> {
    while (this.asking && !this.asking.isThorough) await new Promise<void>((done) => this.awaitingMoves.push(done));
    return this.draft;
  }

  resize(width: number): void {
    if (width === this.width) return;
    this.width = width;
    this.refresh();
  }

  follow(version: string | undefined): void {
    this.version = version;
    this.refresh();
  }

  refresh(): void {
    this.fetchView(false);
  }

  replace(history: History): void {
    this.history = history;
    this.step = undefined;
    this.restart();
  }

  private record(draft: Draft, gesture: object): void {
    if (isSame(draft, this.draft)) return;
    if (this.step?.gesture !== gesture) this.step = { gesture, before: this.history };
    this.history = extended(this.step.before, draft);
  }

  private restart(): void {
    this.edits++;
    this.moves = [];
    this.tie = undefined;
    this.refresh();
  }

  private async fetchView(isThorough: boolean): Promise<void> {
    if (this.width === undefined) return;
    clearTimeout(this.rest);
    this.asking?.abandon.abort();
    const abandon = new AbortController();
    this.asking = { isThorough, abandon };
    const waiting = this.moves.at(0);
    const move = waiting?.make();
    const { draft, width, isDragging, stage } = this;
    const request: ViewRequest = { draft, width, horizon: this.view?.horizon, isDragging, move, isThorough };
    this.stage = stage === 'stale' || !(move || isThorough) ? 'stale' : 'quick';
    if (this.stage !== stage || !move) this.onChange();
    const answer = await ask<View | Flawed>('view', request, abandon.signal).catch(
      (error: Error): Flawed => ({ flaw: error.message }),
    );
    if (abandon.signal.aborted) return;
    this.asking = undefined;
    this.moves = this.moves.filter((other) => other !== waiting);
    this.policy = answer.policy ?? this.policy;
    if ('flaw' in answer) this.refusal = answer.flaw;
    else {
      this.show(answer);
      if (waiting && move && answer.moved) this.adopt(move.handle, answer.moved, waiting.gesture);
    }
    this.stage = isThorough || this.refusal ? 'settled' : 'quick';
    if (this.moves.length > 0) this.fetchView(false);
    else if (this.stage === 'quick') this.rest = setTimeout(() => this.fetchView(true), move ? REST_MS : 0);
    for (const done of this.awaitingMoves.splice(0)) done();
    this.onChange();
  }

  private adopt(handle: Handle, { text, isTie }: NonNullable<View['moved']>, gesture: object): void {
    // A parameter that has not changed keeps following the policy's default.
    if (text !== this.textOf(handle)) this.record(withNumber(this.draft, handle, text), gesture);
    this.tie = isTie ? handle : undefined;
  }

  private show(view: View): void {
    this.view = view;
    this.refusal = undefined;
    this.chart = view.outcome?.figure ?? this.chart;
    this.events = view.events ?? this.events;
  }
}
