import { at, InputError } from '../../errors.js';
import { type Finding, FORMAT_VERSION, strengthOf } from '../../findings/finding.js';
import { type Bound, isBound } from '../../game/bound.js';
import { readBack } from '../../numbers/parse.js';
import { isProof, type Proof } from '../../prove/proof.js';
import { isObject, parseJson, validated } from './json.js';
import { displayName, readText } from './text.js';

export type Certificate = Finding | Proof | Bound;

/** Checks the shape alone. Whether its claims are true is for `flawInFinding`, `flawInProof` and `flawInBound`. */
export function wellFormed(value: unknown): Certificate {
  const version = isObject(value) ? value.formatVersion : undefined;
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw new InputError(
      `it has format version ${version}, newer than the ${FORMAT_VERSION} that this release knows; upgrade makespan-adversary`,
    );
  }
  if (isObject(value) && 'moves' in value)
    throw new InputError('it is an adversary, which claims no ratio; "adversary bound FILE" finds what it forces');
  if (isBound(value)) return validated<Bound>('bound', value);
  return isProof(value) ? validated<Proof>('proof', value) : validated<Finding>('certificate', value);
}

/** The certificates in a value: itself, a list of them, or those in the result of a run. */
export function certificatesIn(value: unknown): Certificate[] {
  if (Array.isArray(value)) return value.map(wellFormed);
  if (!isObject(value) || !isObject(value.best)) return [wellFormed(value)];
  if (isBound(value.best)) return [value.best, value.whole ?? []].flat().map(wellFormed);
  const { run, complete, maxJobs, verdict, atMost, seconds, interrupted, best, ...proof } = value;
  if (!isProof(proof)) return [wellFormed(best)];
  if (proof.provedUpTo === 0 && !complete && verdict !== 'proved') return [wellFormed(best)];
  const [own, worst] = [wellFormed(proof) as Proof, wellFormed(best) as Finding];
  const isExceeded = isObject(atMost) && readBack(String(atMost.exact)).lt(strengthOf(worst));
  const isComplete = own.provedUpTo === maxJobs && worst.id === own.suprema.at(-1)?.finding;
  if (
    complete !== isComplete ||
    (verdict && verdict !== (isExceeded ? 'refuted' : isComplete ? 'proved' : 'undecided'))
  )
    throw new InputError('its "complete" or "verdict" does not follow from its proof');
  return [own, worst];
}

export async function readCertificates(path: string): Promise<Certificate[]> {
  const text = await readText(path);
  return at(displayName(path), () => {
    const found = certificatesIn(parseJson(text, false).value);
    if (found.length === 0) throw new InputError('it holds no certificate');
    return found;
  });
}
