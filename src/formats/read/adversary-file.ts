import { at, InputError } from '../../core/errors.js';
import { type Adversary, type AdversaryInput, parseAdversary } from '../../engines/game-rules/adversary.js';
import { isObject, type JsonDocument, parseJson, validated } from './json.js';
import { displayName, readText } from './text.js';

const EXAMPLE = '{"machines": 2, "moves": [{"release": 0, "sizes": [1, 1], "then": []}]}';

/** Reads an adversary, a bound, or the output of `bound`. `machines` replaces the number that it gives. */
export function readAdversaryObject(value: unknown, machines?: number, lineOf?: JsonDocument['lineOf']): Adversary {
  const bound = isObject(value) && isObject(value.best) ? value.best : value;
  const body = isObject(bound) && isObject(bound.adversary) ? bound.adversary : bound;
  if (!isObject(body) || !('moves' in body))
    throw new InputError(`an adversary needs a list "moves", as in ${EXAMPLE}`);
  const given = machines ?? body.machines;
  if (given === undefined)
    throw new InputError('the number of machines is missing; add "machines", or give it with -m');
  const count = typeof given === 'string' && /^\s*\d+(\.0*)?\s*$/.test(given) ? Number(given) : given;
  return parseAdversary(validated<AdversaryInput>('adversary', { ...body, machines: count }), lineOf);
}

export async function readAdversaryFile(path: string, machines?: number): Promise<Adversary> {
  const text = await readText(path);
  return at(displayName(path), () => {
    const { value, lineOf } = parseJson(text, true);
    return readAdversaryObject(value, machines, lineOf);
  });
}
