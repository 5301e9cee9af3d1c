import { Exact } from '../../core/numbers/exact.js';
import { abs } from '../../core/numbers/integers.js';
import { canExtractSquare } from '../../core/numbers/square-free.js';

/** The digits of a number that must be right for it to be recognised. */
export const DIGITS = 30;
const SCALE = Exact.of(10n ** BigInt(DIGITS));
/** By chance a number of 30 digits solves a quadratic with coefficients near 10¹⁰, so far smaller ones mean something. */
const LARGEST_COEFFICIENT = 10n ** 8n;

const dot = (a: readonly bigint[], b: readonly bigint[]): bigint => a.reduce((sum, entry, i) => sum + entry * b[i], 0n);

/** The shortest vector that taking multiples of one from another leads to. In three dimensions this is enough. */
function shortest(basis: bigint[][]): bigint[] {
  for (let isReduced = false; !isReduced; ) {
    isReduced = true;
    basis.sort((a, b) => Number(dot(a, a) - dot(b, b)));
    for (const [index, longer] of basis.entries()) {
      for (const shorter of basis.slice(0, index)) {
        const [overlap, square] = [dot(longer, shorter), dot(shorter, shorter)];
        if (2n * abs(overlap) <= square) continue;
        const multiple = Exact.of(2n * overlap + square, 2n * square).floor();
        for (const i of longer.keys()) longer[i] -= multiple * shorter[i];
        isReduced = false;
      }
    }
  }
  return basis[0];
}

/** The rational number or the root of a quadratic that this seems to be. It is a guess, for the caller to confirm. */
export function closedFormOf(near: Exact): Exact | undefined {
  const powers = [Exact.ONE, near, near.mul(near)];
  for (const degree of [1, 2]) {
    const used = powers.slice(0, degree + 1);
    const basis = used.map((power, i) => [...used.map((_, j) => BigInt(i === j)), power.mul(SCALE).floor()]);
    const relation = shortest(basis);
    if (relation.slice(0, -1).some((entry) => abs(entry) > LARGEST_COEFFICIENT)) continue;
    const [c, b, a] = relation;
    if (degree === 1) return Exact.of(-c, b);
    const discriminant = b * b - 4n * a * c;
    if (a === 0n || discriminant <= 0n || !canExtractSquare(discriminant)) continue;
    const [middle, half] = [Exact.of(-b, 2n * a), Exact.sqrt(discriminant).div(Exact.of(2n * abs(a)))];
    return near.lt(middle) ? middle.sub(half) : middle.add(half);
  }
  return undefined;
}
