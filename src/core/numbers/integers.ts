const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function gcd(first: bigint, second: bigint): bigint {
  let a = abs(first);
  let b = abs(second);
  while (b > SAFE || (a > SAFE && b > 0n)) [a, b] = [b, a % b];
  if (b === 0n) return a;
  // Doubles finish Euclid's algorithm several times faster than BigInt.
  let x = Number(a);
  let y = Number(b);
  while (y > 0) {
    const rest = x % y;
    x = y;
    y = rest;
  }
  return BigInt(x);
}

export function lcm(a: bigint, b: bigint): bigint {
  return a % b === 0n ? a : (a / gcd(a, b)) * b;
}

/** The number of bits, rounded up to a multiple of four. */
export function bitLength(value: bigint): number {
  return abs(value).toString(16).length * 4;
}

export function floorSqrt(value: bigint): bigint {
  if (value < 2n) return value;
  let guess = 1n << BigInt(bitLength(value) / 2);
  for (;;) {
    const next = (guess + value / guess) >> 1n;
    if (next >= guess) return guess;
    guess = next;
  }
}

/** The square-free part of the product of two square-free numbers. */
export function radicandProduct(a: bigint, b: bigint): bigint {
  return (a * b) / gcd(a, b) ** 2n;
}

/** How many independent square roots generate these. Stops counting once past `most`. */
export function independentRoots(radicands: Iterable<bigint>, most: number): number {
  const generated = new Set([1n]);
  let count = 0;
  for (const radicand of radicands) {
    if (generated.has(radicand)) continue;
    if (++count > most) break;
    for (const known of [...generated]) generated.add(radicandProduct(known, radicand));
  }
  return count;
}
