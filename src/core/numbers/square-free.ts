import { checkPrimeSync } from 'node:crypto';
import { floorSqrt, gcd } from './integers.js';

/** Up to here, trial division to the cube root is quick. */
const SMALL = 10n ** 13n;
/** Pollard's method finds a prime p in about √p steps, and no prime that a user can bring is above 10¹². */
const MOST_STEPS = 1 << 23;
const BATCH = 256;

interface Split {
  outside: bigint;
  inside: bigint;
}

const known = new Map<bigint, Split | undefined>();

/** Writes `value` as `outside² · inside` with `inside` square-free. */
export function extractSquare(value: bigint): Split {
  const found = split(value);
  if (found) return found;
  throw new RangeError(`cannot factor ${value}`);
}

export function canExtractSquare(value: bigint): boolean {
  return split(value) !== undefined;
}

function split(value: bigint): Split | undefined {
  if (known.has(value)) return known.get(value);
  if (known.size > 1000) known.clear();
  const found = value <= SMALL ? splitSmall(value) : splitLarge(value);
  known.set(value, found);
  return found;
}

function splitSmall(value: bigint): Split {
  let [rest, outside, inside] = [value, 1n, 1n];
  for (let prime = 2n; prime ** 3n <= rest; prime++) {
    for (; rest % (prime * prime) === 0n; rest /= prime * prime) outside *= prime;
    if (rest % prime === 0n) [rest, inside] = [rest / prime, inside * prime];
  }
  // At most two prime factors remain, so the rest is either a square or square-free.
  const root = floorSqrt(rest);
  return root * root === rest ? { outside: outside * root, inside } : { outside, inside: inside * rest };
}

/** A large radicand is a product of smaller ones, which have usually been met already. */
function splitLarge(value: bigint): Split | undefined {
  if (checkPrimeSync(value)) return { outside: 1n, inside: value };
  const root = floorSqrt(value);
  if (root * root === value) return { outside: root, inside: 1n };
  const shared = [2n, ...known.keys()].map((other) => gcd(value, other)).find((part) => part > 1n && part < value);
  const factor = shared ?? pollardFactor(value);
  const [a, b] = factor ? [split(factor), split(value / factor)] : [];
  if (!a || !b) return undefined;
  const common = gcd(a.inside, b.inside);
  return { outside: a.outside * b.outside * common, inside: (a.inside * b.inside) / common ** 2n };
}

function pollardFactor(value: bigint): bigint | undefined {
  for (let shift = 1n, steps = 0, batch = BATCH; steps < MOST_STEPS; shift++, batch = 1) {
    let [anchor, walker, factor] = [2n, 2n, 1n];
    for (let walked = 0, reach = batch; factor === 1n && steps < MOST_STEPS; walked += batch, steps += batch) {
      if (walked === reach) [anchor, reach] = [walker, 2 * reach];
      let product = 1n;
      for (let step = 0; step < batch; step++) {
        walker = (walker * walker + shift) % value;
        product = (product * (walker - anchor)) % value;
      }
      factor = gcd(product, value);
    }
    if (factor > 1n && factor < value) return factor;
  }
  return undefined;
}
