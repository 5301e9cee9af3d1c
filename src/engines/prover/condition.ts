import type { Row } from './row.js';

/** A set of instances: those that fit all these rows, and at least one case of each choice. */
export interface Condition {
  readonly rows: readonly Row[];
  readonly choices: readonly Choice[];
}

export interface Choice {
  readonly cases: readonly Condition[];
}

export const ALWAYS: Condition = { rows: [], choices: [] };
export const NEVER: Condition = { rows: [], choices: [{ cases: [] }] };

export function ofRows(rows: readonly Row[]): Condition {
  return { rows, choices: ALWAYS.choices };
}

export function both(a: Condition, b: Condition): Condition {
  if (a === ALWAYS || b === NEVER) return b;
  if (b === ALWAYS || a === NEVER) return a;
  return { rows: joined(a.rows, b.rows), choices: joined(a.choices, b.choices) };
}

/** What all the cases have in common is stated at once, and only the rest is left to choose. */
export function anyOf(given: readonly Condition[]): Condition {
  const cases = given.filter((one) => one !== NEVER);
  if (cases.length < 2) return cases[0] ?? NEVER;
  const rows = cases[0].rows.filter((row) => cases.every((one) => one.rows.includes(row)));
  const choices = cases[0].choices.filter((choice) => cases.every((one) => one.choices.includes(choice)));
  if (rows.length + choices.length === 0) return cases.includes(ALWAYS) ? ALWAYS : { rows, choices: [{ cases }] };
  const rest = cases.map((one) => ({
    rows: one.rows.filter((row) => !rows.includes(row)),
    choices: one.choices.filter((choice) => !choices.includes(choice)),
  }));
  return { rows, choices: [...choices, { cases: rest }] };
}

function joined<T>(a: readonly T[], b: readonly T[]): readonly T[] {
  return a.length === 0 ? b : b.length === 0 ? a : [...a, ...b];
}
