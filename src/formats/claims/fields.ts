// Ways to check one field of a result. Each ticks only what it has confirmed.
import { at } from '../../core/errors.js';
import { demand } from '../../core/findings/false-claim.js';
import { type Finding, paramsKey } from '../../core/findings/finding.js';
import { checkNumber } from '../../core/findings/verify.js';
import type { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import type { PolicyId } from '../../core/policies/target.js';
import { type Field, isObject } from '../read/field.js';
import { validated } from '../read/json.js';

/** The field must say this. One that is absent claims nothing, and what it holds beyond `actual` stays unchecked. */
export function checkIs(field: Field, actual: unknown): void {
  const { value, path } = field;
  if (!field.isGiven || actual === undefined) return;
  const isAlike = Array.isArray(actual)
    ? Array.isArray(value) && value.length === actual.length
    : isObject(actual)
      ? isObject(value)
      : value === actual;
  demand(isAlike, `${path} is ${shown(actual)}, not ${shown(value)}`);
  if (field.keys.length === 0) field.tick();
  for (const key of field.keys) checkIs(field.at(key), (actual as Record<string, unknown>)[key]);
}

/** For what another release may word or know differently: where it differs, it stays unchecked. */
export function tickIfSame(field: Field, actual: unknown): void {
  if (JSON.stringify(field.value) === JSON.stringify(actual)) field.tick();
}

function shown(value: unknown): string {
  const text = JSON.stringify(value);
  return text.length > 200 ? `${text.slice(0, 197)}...` : text;
}

export function exactIn({ value, path }: Field): Exact {
  demand(typeof value === 'string', `${path} must be an exact number in quotes`);
  return at(path, () => readBack(value));
}

/** An `{exact, value}` whose two parts agree. Nothing is ticked. */
export function numberIn(field: Field): Exact {
  const [exact, { value }] = [exactIn(field.at('exact')), field.at('value')];
  demand(typeof value === 'number', `${field.path}.value must be a number`);
  return checkNumber(field.path, { exact: String(exact), value });
}

/** Without `actual`, the number is a premise of the result, such as its threshold. */
export function checkExact(field: Field, actual?: Exact): Exact {
  const claimed = numberIn(field);
  demand(!actual || claimed.eq(actual), `${field.path} is ${actual}, not ${claimed}`);
  for (const key of ['exact', 'value']) field.at(key).tick();
  return claimed;
}

export function countIn({ value, path }: Field): number {
  demand(typeof value === 'number' && Number.isInteger(value) && value >= 0, `${path} must be a whole number`);
  return value;
}

export function findingIn({ value, path }: Field): Finding {
  return at(path, () => validated<Finding>('certificate', value));
}

export function isSameProgram(a: PolicyId, b: PolicyId): boolean {
  // A user's file is the same policy under any name.
  return a.hash === b.hash && (a.hash !== undefined || a.name === b.name);
}

export function isSamePolicy(a: PolicyId, b: PolicyId): boolean {
  return isSameProgram(a, b) && paramsKey(a.params) === paramsKey(b.params);
}
