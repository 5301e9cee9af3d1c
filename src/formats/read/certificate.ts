import { at, InputError } from '../../core/errors.js';
import { type Finding, FORMAT_VERSION, strengthOf } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import { type Bound, isBound } from '../../engines/game-rules/bound.js';
import { isProof, type Proof } from '../../engines/prover/proof.js';
import type { Certificate } from '../../store/certificates.js';
import { Field, isObject } from './field.js';
import { parseJson, validated } from './json.js';
import { Source } from './source.js';
import { displayName, readText } from './text.js';

/** Checks the shape alone. Whether its claims are true is for `checkFinding`, `checkProof` and `checkBound`. */
export function wellFormed(value: unknown): Certificate {
  const version = isObject(value) ? value.formatVersion : undefined;
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw new InputError(
      `it has format version ${version}, newer than the ${FORMAT_VERSION} that this release knows; upgrade makespan-adversary`,
    );
  }
  if (isObject(value) && 'moves' in value)
    throw new InputError('it is an adversary, which claims no ratio; "adversary bound FILE" finds what it forces');
  if (isBound(value)) return { kind: 'bound', value: validated<Bound>('bound', value) };
  const isMeantAsProof = isProof(value) || (isObject(value) && 'suprema' in value);
  return isMeantAsProof
    ? { kind: 'proof', value: validated<Proof>('proof', value) }
    : { kind: 'finding', value: validated<Finding>('certificate', value) };
}

/** The JSON of one command, and the certificates in it. Their fields are ticked, since each gets its own verdict. */
export interface Document {
  root: Field;
  certificates: Certificate[];
}

const PROOF_FIELDS = ['formatVersion', 'kind', 'id', 'policy', 'machines', 'provedUpTo', 'suprema', 'witnesses'];
/** These tell how a certificate came about, which nobody can check afterwards. */
const HISTORY = ['duel', 'contradictedBy', 'unconfirmed'];

/** A value is a certificate, the result of a command, or a list of those. */
export function documentsIn(whole: Field): Document[] {
  return (Array.isArray(whole.value) ? whole.parts : [whole]).map((root) => {
    const isProofResult = root.has('suprema') && root.has('best');
    const certificates = isProofResult ? proofResultIn(root) : certificatesIn(root);
    if (certificates.length > 0) return { root, certificates };
    throw new InputError(`${root.path || 'it'} holds no certificate: no finding, proof or bound`);
  });
}

function certificatesIn(field: Field): Certificate[] {
  if (!['formatVersion', 'algSchedule', 'witnesses', 'adversary', 'moves'].some((key) => field.has(key)))
    return field.parts.flatMap(certificatesIn);
  const read = (): Certificate => wellFormed(field.value);
  const certificate = field.path ? at(field.path, read) : read();
  for (const key of field.keys) if (!HISTORY.includes(key)) field.at(key).tick();
  return [certificate];
}

function proofResultIn(root: Field): Certificate[] {
  const { provedUpTo, complete, maxJobs, verdict } = root.value as Record<string, unknown>;
  const worst = at('best', () => validated<Finding>('certificate', wellFormed(root.at('best').value).value));
  const fields = Object.fromEntries(PROOF_FIELDS.map((key) => [key, root.at(key).value]));
  const own = provedUpTo === 0 ? undefined : (wellFormed(fields).value as Proof);
  const atMost = root.at('atMost').at('exact');
  const isExceeded = atMost.isGiven && at(atMost.path, () => readBack(String(atMost.value))).lt(strengthOf(worst));
  const isComplete = own !== undefined && provedUpTo === maxJobs && worst.id === own.suprema.at(-1)?.finding;
  const follows = isExceeded ? 'refuted' : isComplete ? 'proved' : 'undecided';
  if (complete !== isComplete || (verdict !== undefined && verdict !== follows))
    throw new InputError('its "complete" or "verdict" does not follow from its proof');
  const others = certificatesIn(root.at('best'));
  if (!own) return others;
  for (const key of PROOF_FIELDS) root.at(key).tick();
  return [{ kind: 'proof', value: own }, ...others];
}

export async function readDocuments(path: string): Promise<Document[]> {
  const text = await readText(path);
  return at(displayName(path), () => {
    const source = new Source();
    const found = documentsIn(new Field(parseJson(text, source).value));
    if (found.length === 0) throw new InputError('it holds no certificate');
    found[0].root.comments = source.lines.map(({ number }) => `the comment on line ${number}`);
    return found;
  });
}
