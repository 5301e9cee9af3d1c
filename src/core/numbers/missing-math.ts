const ADVICE = {
  sqrt:
    "for a constant write math.of('sqrt(2)'). The root of a time or a size is not linear, so compare squares " +
    'instead: a < √b is math.lt(math.mul(a, a), b)',
  pow: 'multiply instead, as in math.mul(a, a)',
  abs: 'write math.max(a, math.sub(math.zero, a))',
};

/** What an author may expect of `shop.math`. Each says what to write instead. */
export const MISSING_MATH = Object.fromEntries(
  Object.entries(ADVICE).map(([name, advice]) => [
    name,
    (): never => {
      throw new TypeError(`there is no math.${name}; ${advice}`);
    },
  ]),
);
