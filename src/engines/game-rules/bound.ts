// What an adversary forces on every deterministic policy with restarts, decided exactly.
//
// An adversary is a tree of moves, each of which it may play or let pass. A policy gains nothing by killing between
// moves or by idling, as docs/internals/soundness.md proves, so finitely many policies are left. The checker looks for
// one that stays below a ratio in every play, and lowers the ratio to what that one attains, until none is found.
//
// Invariants:
// - All numbers are exact, and OPT is computed here. Nothing is imported from the solver or from the search.
// - A game that is too large throws `Undecided`, and never gives a ratio.
//
// Read on in adversary.ts (the tree), and then in the three files that must be trusted: rules.ts, offline.ts and
// checker.ts. cases.ts and reasons.ts retell a decided game as a proof for a paper.

import { createHash } from 'node:crypto';
import { InputError } from '../../core/errors.js';
import { demand, FalseClaim } from '../../core/findings/false-claim.js';
import { type ExactNumber, exactNumber, FORMAT_VERSION } from '../../core/findings/finding.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { type Adversary, mapNumbers, parseAdversary, playsOf } from './adversary.js';
import { Checker, Undecided } from './checker.js';

/** A lower bound on the competitive ratio of every deterministic policy with restarts. It is its own certificate. */
export interface Bound {
  formatVersion: number;
  /** Derived from the adversary, so it is the same in every database. */
  id: string;
  adversary: Adversary<string>;
  /** Exactly what the adversary forces. */
  ratio: ExactNumber;
  /** Where the adversary came from, such as `search` or `catalog:sqrt17`. It is a note, not a claim. */
  origin: string;
}

export interface BoundPair {
  best: Bound;
  /** The same shape in the smallest whole numbers that lose no more than 0.001. */
  whole: Bound;
}

/** Where the best possible competitive ratio lies. */
export interface Gap {
  machines: number;
  /** The best bound against every policy, and where it is from. */
  lower: ExactNumber;
  source: string;
  /** The best ratio that is proven for a policy, and that policy. */
  upper: ExactNumber;
  policy: string;
  gap: ExactNumber;
}

const A_LITTLE = Exact.of(1, 1_000_000);

function boundId({ machines, moves }: Adversary<string>): string {
  const content = playsOf(moves).map((play) => [play.length, play.at(-1)?.release, play.at(-1)?.sizes]);
  return createHash('sha256')
    .update(JSON.stringify(['bound', machines, content]))
    .digest('hex')
    .slice(0, 12);
}

/** Decides the game exactly. Every bound starts here. A `guess` at the ratio only saves time. */
export function certifyAdversary(adversary: Adversary, origin: string, deadline?: number, guess?: Exact): Bound {
  const checker = new Checker(adversary, deadline);
  const ceiling = guess?.add(A_LITTLE);
  const capped = checker.forcedRatio(ceiling);
  const ratio = exactNumber(ceiling?.eq(capped) ? checker.forcedRatio() : capped);
  const json = mapNumbers(adversary, String);
  return { formatVersion: FORMAT_VERSION, id: boundId(json), adversary: json, ratio, origin };
}

/** Why a bound's claims are false or could not be checked, if so. */
export function flawInBound(bound: Bound, deadline: number): string | undefined {
  try {
    checkBound(bound, deadline);
    return undefined;
  } catch (error) {
    if (error instanceof FalseClaim || error instanceof InputError || error instanceof Undecided) return error.message;
    throw error;
  }
}

export function checkBound(bound: Bound, deadline: number): void {
  const claimed = readBack(bound.ratio.exact);
  const { id, ratio } = certifyAdversary(
    parseAdversary(bound.adversary),
    bound.origin,
    deadline,
    claimed.max(Exact.ONE),
  );
  demand(readBack(ratio.exact).eq(claimed), `its adversary forces ${ratio.exact}, not ${claimed}`);
  demand(ratio.value === bound.ratio.value, `the value of its ratio is ${ratio.value}, not ${bound.ratio.value}`);
  demand(id === bound.id, `its id should be ${id}`);
}

export function isBound(value: unknown): value is Bound {
  return typeof value === 'object' && value !== null && 'adversary' in value;
}

/** For sorting: the highest ratio first, then the shortest to write down. */
export function strongestFirst(a: Bound, b: Bound): number {
  const lengthOf = ({ adversary }: Bound): number => JSON.stringify(adversary).length;
  return (
    readBack(b.ratio.exact).compare(readBack(a.ratio.exact)) || lengthOf(a) - lengthOf(b) || a.id.localeCompare(b.id)
  );
}

/** The first for each number of machines, of bounds in order of machines and then of strength. */
export function bestOnEach(bounds: readonly Bound[]): Bound[] {
  return bounds.filter(({ adversary }, place) => adversary.machines !== bounds[place - 1]?.adversary.machines);
}
