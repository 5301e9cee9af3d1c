import { Untraceable } from '../../core/linear/untraceable.js';
import type { Controls } from '../../core/model/policy.js';
import { type Contents, type Inspected, inspectedBuiltIn, isSameMemory } from '../../core/policies/checks/memory.js';
import type { Target } from '../../core/policies/target.js';
import { advance, callPolicy, viewOf } from './lazy-run.js';
import type { LazyShop, Position } from './lazy-shop.js';
import type { Node, Path, Pathfinder } from './paths.js';
import type { Value } from './values.js';

/** All that the rest of a run depends on, besides the instance. */
export interface Stage {
  position: Position<Value>;
  memory: Memory;
  /** How often the shop has moved on. */
  events: number;
}

/** What the policy remembers, and a call that leaves it so. The first memory is left by `init`. */
interface Memory {
  contents: Contents;
  call?: { stage: Stage; path: Path };
}

/** Takes a run one step on from any stage. One copy of the policy serves for as long as its memory is the right one. */
export class Steps {
  private readonly start: Position<Value>;
  private readonly view: Controls;
  private copy: Inspected | undefined;
  private state: unknown;
  /** The memory of that copy, unless a call was cut off. */
  private held: Memory | undefined;

  constructor(
    private readonly target: Target,
    private readonly shop: LazyShop<Value>,
    private readonly pathfinder: Pathfinder,
  ) {
    this.start = shop.position;
    this.view = viewOf(shop);
  }

  /** No job is known yet, so `init` can compare only constants, and its run does not branch. */
  first(): Node<Stage> {
    let node = this.pathfinder.run(() => {
      this.held = { contents: this.load().contents() };
      // It may have set a timer.
      return { position: this.shop.position, memory: this.held, events: 0 };
    }, undefined);
    while (node.kind === 'question') node = node.next.find(Boolean) as Node<Stage>;
    return node;
  }

  /** Runs the step after a stage along a path, as `Pathfinder.run` does. */
  run(stage: Stage, path: Path): Node<Stage> {
    if (!stage.position.call) return this.pathfinder.run(() => this.advanced(stage), path);
    this.recall(stage.memory);
    return this.pathfinder.run(() => this.called(stage), path);
  }

  /** Another copy has run. Both share JavaScript's own objects, on which a policy may have left something. */
  distrustCopy(): void {
    this.held = undefined;
  }

  private advanced({ position, memory, events }: Stage): Stage {
    this.shop.position = position;
    advance(this.shop, events);
    return { position: this.shop.position, memory, events: events + 1 };
  }

  private called(stage: Stage): Stage {
    this.call(stage);
    const contents = this.copy?.contents();
    const isSame = isSameMemory(contents, stage.memory.contents);
    this.held = isSame ? stage.memory : { contents, call: { stage, path: this.pathfinder.path } };
    return { position: this.shop.position, memory: this.held, events: stage.events };
  }

  private call({ position }: Stage): void {
    this.held = undefined;
    this.shop.position = position;
    callPolicy(this.shop, (this.copy as Inspected).policy, this.view, this.state);
  }

  /** A memory cannot be put back, so a fresh copy goes through the calls that made it. */
  private recall(memory: Memory): void {
    if (this.held && remembersAlike(this.held, memory)) return;
    const { call } = memory;
    if (call) this.recall(call.stage.memory);
    const node = call ? this.pathfinder.run(() => this.call(call.stage), call.path) : this.first();
    if (node.kind !== 'end') throw new Untraceable('the policy is not deterministic: a call did not repeat itself');
    this.held = memory;
  }

  private load(): Inspected {
    const { program, policy } = this.target;
    this.copy = program.inspectedCopy?.() ?? inspectedBuiltIn(policy);
    this.shop.position = this.start;
    this.state = this.copy.policy.init?.(this.view);
    return this.copy;
  }
}

export function remembersAlike(a: Memory, b: Memory): boolean {
  return a === b || isSameMemory(a.contents, b.contents);
}

/** For two ends of one call. A call can only start jobs, kill them and set timers, all at one time. */
export function actsAlike(a: Position<Value>, b: Position<Value>): boolean {
  const { actions, alarms } = b;
  if (a.actions.length !== actions.length || a.alarms.length !== alarms.length) return false;
  for (let index = actions.length - 1; index >= 0 && a.actions[index] !== actions[index]; index--)
    if (a.actions[index].verb !== actions[index].verb || a.actions[index].job !== actions[index].job) return false;
  return a.alarms === alarms || a.alarms.every((time, index) => time === alarms[index]);
}
