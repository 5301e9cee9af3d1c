import { at, InputError, quoted } from '../errors.js';
import { checkCombinable, parseQuantity } from '../model/instance.js';
import type { AnyPolicy, Parameter } from '../model/policy.js';
import type { Exact } from '../numbers/exact.js';

export type ParamValues = Readonly<Record<string, string | number>>;

const BOUNDS = [
  { key: 'min', symbol: '>=', holds: (order: number): boolean => order >= 0 },
  { key: 'above', symbol: '>', holds: (order: number): boolean => order > 0 },
  { key: 'max', symbol: '<=', holds: (order: number): boolean => order <= 0 },
  { key: 'below', symbol: '<', holds: (order: number): boolean => order < 0 },
] as const;

export function describeRange(parameter: Parameter): string {
  const stated = BOUNDS.filter(({ key }) => parameter[key] !== undefined);
  const range = stated.map(({ key, symbol }) => `${symbol} ${parameter[key]}`).join(' and ');
  return parameter.integer ? `a whole number ${range}`.trim() : range || 'any number';
}

export function isInRange(parameter: Parameter, value: Exact): boolean {
  if (parameter.integer && !value.isWhole) return false;
  return BOUNDS.every(({ key, holds }) => {
    const bound = parameter[key];
    return bound === undefined || holds(value.compare(parseQuantity(bound)));
  });
}

export function parameterOf(name: string, { params = {} }: AnyPolicy, key: string): Parameter {
  if (Object.hasOwn(params, key)) return params[key];
  const names = Object.keys(params);
  const choices = names.length ? `its parameters are ${names.join(', ')}` : 'it takes no parameters';
  throw new InputError(`${name} has no parameter ${quoted(key)}; ${choices}`);
}

/** Fills in the defaults and checks every name and range. */
export function resolveParams(name: string, policy: AnyPolicy, given: ParamValues): Record<string, Exact> {
  const declared = policy.params ?? {};
  for (const key of Object.keys(given)) parameterOf(name, policy, key);
  const entries = Object.entries(declared).map(([key, parameter]) =>
    at(`parameter ${key} of ${name}`, (): [string, Exact] => {
      const text = Object.hasOwn(given, key) ? given[key] : parameter.default;
      const value = parseQuantity(text);
      if (isInRange(parameter, value)) return [key, value];
      throw new InputError(`${text} is out of range; it must be ${describeRange(parameter)}`);
    }),
  );
  at(`parameters of ${name}`, () => checkCombinable(entries.map(([, value]) => value)));
  return Object.fromEntries(entries);
}
