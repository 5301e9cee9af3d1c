import { at, InputError } from '../../core/errors.js';
import { LIMITS, wholeNumber } from '../../core/limits.js';
import { checkCombinable, type Job, parseQuantity } from '../../core/model/instance.js';
import { Exact } from '../../core/numbers/exact.js';

/** Jobs that the adversary may release together, and what it may do afterwards. */
export interface Move<N = Exact> {
  readonly release: N;
  readonly sizes: readonly N[];
  readonly then: readonly Move<N>[];
}

/** With exact numbers, each list of moves is in order of release. */
export interface Adversary<N = Exact> {
  readonly machines: number;
  readonly moves: readonly Move<N>[];
}

/** A move as a caller may give it. A number stands for the decimal that it prints as. */
export interface MoveInput {
  readonly release: string | number;
  readonly sizes: readonly (string | number)[];
  readonly then?: readonly MoveInput[];
}

export interface AdversaryInput {
  readonly machines: number;
  readonly moves: readonly MoveInput[];
}

export function move<N>(release: N, sizes: readonly N[], then: readonly Move<N>[] = []): Move<N> {
  return { release, sizes, then };
}

export function mapNumbers<A, B>({ machines, moves }: Adversary<A>, convert: (value: A) => B): Adversary<B> {
  const mapped = ({ release, sizes, then }: Move<A>): Move<B> =>
    move(
      convert(release),
      sizes.map((size) => convert(size)),
      then.map(mapped),
    );
  return { machines, moves: moves.map(mapped) };
}

/** Every play: a move with the moves that lead to it, first to last. */
export function playsOf<N>(moves: readonly Move<N>[], before: readonly Move<N>[] = []): Move<N>[][] {
  return moves.flatMap((last) => [[...before, last], ...playsOf(last.then, [...before, last])]);
}

export function jobsOf<N>(play: readonly Move<N>[]): Job<N>[] {
  return play.flatMap(({ release, sizes }) => sizes.map((size) => ({ release, size })));
}

/** The most jobs that one play releases. */
export function mostJobs({ moves }: Adversary<unknown>): number {
  return Math.max(...playsOf(moves).map((play) => jobsOf(play).length));
}

/** Checks an adversary against the rules and the limits. `lineOf` tells where a move stands in its file. */
export function parseAdversary(input: AdversaryInput, lineOf?: (move: MoveInput) => number | undefined): Adversary {
  const machines = wholeNumber('machines', input.machines, 1, LIMITS.searchMachines);
  const numbers: Exact[] = [];
  let count = 0;
  const parseMoves = (moves: readonly MoveInput[], path: string, before: readonly Move[]): Move[] =>
    moves
      .map((given, index) => {
        const [place, line] = [`${path}[${index}]`, lineOf?.(given)];
        const parsed = at(line === undefined ? place : `line ${line}, ${place}`, () => {
          if (++count > LIMITS.gameMoves)
            throw new InputError(`there are more moves than the limit of ${LIMITS.gameMoves}`);
          return parseMove(given, before);
        });
        numbers.push(parsed.release, ...parsed.sizes);
        return move(parsed.release, parsed.sizes, parseMoves(given.then ?? [], `${place}.then`, [...before, parsed]));
      })
      .sort((a, b) => a.release.compare(b.release));
  const moves = parseMoves(input.moves, 'moves', []);
  if (moves.length === 0) throw new InputError('the adversary has no moves');
  checkCombinable(numbers);
  return { machines, moves };
}

function parseMove(given: MoveInput, before: readonly Move[]): Move {
  if (before.length >= LIMITS.gameDepth)
    throw new InputError(`it is deeper than the limit of ${LIMITS.gameDepth} moves`);
  if (given.sizes.length === 0) throw new InputError('a move needs at least one size');
  if (jobsOf(before).length + given.sizes.length > LIMITS.searchJobs)
    throw new InputError(`its play has more than the limit of ${LIMITS.searchJobs} jobs`);
  const release = at('release', () => parseQuantity(given.release));
  const earliest = before.at(-1)?.release ?? Exact.ZERO;
  if (release.lt(earliest)) {
    const rule = before.length ? `no earlier than that of the move before, ${earliest}` : '0 or more';
    throw new InputError(`the release must be ${rule}, not ${release}`);
  }
  const sizes = given.sizes.map((text, index) =>
    at(`sizes[${index}]`, () => {
      const size = parseQuantity(text);
      if (size.sign() <= 0) throw new InputError(`a size must be more than 0, not ${size}`);
      return size;
    }),
  );
  return move(release, sizes);
}
