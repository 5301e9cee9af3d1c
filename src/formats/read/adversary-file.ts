import { at, InputError } from '../../core/errors.js';
import { type Adversary, type AdversaryInput, parseAdversary } from '../../engines/game-rules/adversary.js';
import { isObject } from './field.js';
import { isValid, type JsonDocument, parseJson, validated } from './json.js';
import { Source } from './source.js';
import { displayName, readText } from './text.js';

const EXAMPLE = '{"machines": 2, "moves": [{"release": 0, "sizes": [1, 1], "then": []}]}';

export interface AdversaryFile {
  adversary: Adversary;
  notes: string[];
}

/** Reads an adversary, a bound, or the output of `bound`. `machines` replaces the number that it gives. */
export function readAdversaryObject(value: unknown, machines?: number): AdversaryFile {
  return adversaryIn({ value, lineOf: () => undefined }, new Source(), machines);
}

export async function readAdversaryFile(path: string, machines?: number): Promise<AdversaryFile> {
  const [text, source] = [await readText(path), new Source()];
  return at(displayName(path), () => adversaryIn(parseJson(text, source), source, machines));
}

function adversaryIn({ value, lineOf }: JsonDocument, source: Source, machines?: number): AdversaryFile {
  const bound = source.json(value).inner('best');
  const field = bound.inner('adversary');
  const body = field.value;
  if (!isObject(body) || !('moves' in body))
    throw new InputError(`an adversary needs a list "moves", as in ${EXAMPLE}`);
  const stated = /^\s*\d+(\.0*)?\s*$/.test(String(body.machines)) ? Number(body.machines) : body.machines;
  const count = machines ?? stated;
  if (count === undefined)
    throw new InputError('the number of machines is missing; add "machines", or give it with -m');
  if (count !== (stated ?? count))
    source.notes.push(`using ${count} machines as asked, although the adversary says ${stated}`);
  // Both schemas refuse a key that they do not know.
  const adversary = parseAdversary(validated<AdversaryInput>('adversary', { ...body, machines: count }), lineOf);
  (isValid('bound', bound.value) ? bound : field).tick();
  return { adversary, notes: source.report() };
}
