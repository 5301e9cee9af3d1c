import { InputError, messageOf, RunError } from '../core/errors.js';
import { demand, FalseClaim, Unsettled } from '../core/findings/false-claim.js';
import { contradictedBound, type Finding } from '../core/findings/finding.js';
import { checkFinding } from '../core/findings/verify.js';
import { checkedSeconds, LIMITS, wholeNumber } from '../core/limits.js';
import { BUILT_IN } from '../core/policies/built-in/registry.js';
import { describeProgram, type PolicyId } from '../core/policies/target.js';
import { type PolicyScript, type ProgramSource, programFrom, scriptWithHash } from '../core/policies/user-program.js';
import { type Bound, checkBound } from '../engines/game-rules/bound.js';
import { Undecided } from '../engines/game-rules/checker.js';
import type { Proof } from '../engines/prover/proof.js';
import { type Ceiling, checkResult, type Library } from '../formats/claims/results.js';
import { type Document, documentsIn, readDocuments, wellFormed } from '../formats/read/certificate.js';
import { Field } from '../formats/read/field.js';
import { validated } from '../formats/read/json.js';
import type { NoticeOptions, PolicyOptions } from '../runs/engine/options.js';
import { type BoundRow, boundRows, flawInBoundRow, parseBoundRow } from '../store/bounds.js';
import type { Certificate } from '../store/certificates.js';
import { requireDatabase, withDatabase } from '../store/database.js';
import { flawInRow, parseStored, type StoredRow, storedRows } from '../store/findings.js';
import { type ProofRow, proofInRow, proofRows } from '../store/proofs.js';
import { listRuns } from '../store/runs.js';
import { Ceilings } from './ceilings.js';
import { policyScripts, targetFor } from './policy.js';

const DEFAULT_SECONDS = 60;

export interface VerifyOptions extends NoticeOptions {
  /** Paths of the users' policies that the findings name. */
  policies?: readonly string[];
  /** Also checks every finding, proof and bound in this database. */
  db?: string;
  /** How long the solver may take to re-prove one finding, the checker one bound, or the prover one `provedUpTo`: 60 by default. A proof has no limit but this. */
  seconds?: number;
  /** Threads for doing proofs again. The default is one for each core. */
  workers?: number;
}

export interface Verification {
  /** The file that it came from, if any. */
  source: string | null;
  /** Of a certificate. For the other claims of a command's result, it is `result` or the path of a field. */
  id: string;
  ok: boolean;
  /** It could not be checked, because its policy file was not given, time ran out, or it `crashed`. It is not `ok` either. */
  skipped: boolean;
  /** The policy, or the work of checking, failed while running. */
  crashed?: true;
  reason: string | null;
}

export interface VerifyResult {
  ok: boolean;
  results: Verification[];
  /** The fields for which `ok` does not speak, such as `seconds`, in each input that has any. */
  unchecked: { source: string | null; fields: string[] }[];
}

/** Checks findings and proofs against the built-in policies and the files given, and against nothing else. */
export class Verifier {
  private readonly redone = new Set<string>();
  private readonly ceilings = new Ceilings();
  private readonly library: Library = {
    targetOf: (policy) => targetFor(this.optionsFor(policy)),
    explain: async (finding) => (await import('./explain.js')).explain(finding, this.optionsFor(finding.policy)),
    formula: async (finding) => (await import('./formula.js')).formula(finding, this.optionsFor(finding.policy)),
  };

  static async for(options: VerifyOptions): Promise<Verifier> {
    // Otherwise a bad option would be taken for a false claim.
    if (options.workers !== undefined) wholeNumber('workers', options.workers, 1, LIMITS.workers);
    return new Verifier(await policyScripts(options.policies), checkedSeconds(options.seconds), options);
  }

  private constructor(
    private readonly scripts: readonly PolicyScript[],
    private readonly seconds: number | undefined,
    private readonly options: VerifyOptions,
  ) {}

  /** Its certificates, and then whichever of its other claims cannot be accepted. */
  async checkDocument({ root, certificates }: Document, source: string | null): Promise<Verification[]> {
    const results: Verification[] = [];
    for (const one of certificates) results.push(await attempt(source, one.value.id, () => this.check(one)));
    // The other claims rest on the certificates.
    if (!results.every(({ ok }) => ok)) return results;
    let ceilings: Ceiling[] = [];
    const others = [
      await attempt(source, root.path || 'result', async () => {
        ceilings = await checkResult(root, this.library);
      }),
    ];
    const limits = { seconds: this.seconds ?? DEFAULT_SECONDS, workers: this.options.workers };
    for (const ceiling of ceilings) {
      const options = { ...this.optionsFor(ceiling.policy), ...limits };
      others.push(await attempt(source, ceiling.field.path, () => this.ceilings.check(ceiling, options)));
    }
    return [...results, ...others.filter(({ ok }) => !ok)];
  }

  private async check({ kind, value }: Certificate): Promise<void> {
    const seconds = this.seconds ?? DEFAULT_SECONDS;
    switch (kind) {
      case 'finding':
        return this.checkFinding(value, seconds);
      case 'proof':
        return this.checkProof(value, this.sourceOf(value.policy));
      case 'bound':
        return checkBound(value, Date.now() + 1000 * seconds);
      default:
        // A kind that this switch lacked would pass unchecked.
        return kind satisfies never;
    }
  }

  private checkFinding(finding: Finding, seconds: number): void {
    checkFinding(finding, programFrom(this.sourceOf(finding.policy)), seconds);
    const bound = contradictedBound(finding);
    if (bound)
      this.options.onNotice?.(`finding ${finding.id} EXCEEDS THE PROVEN BOUND ${bound.ratio}: a bug or a discovery`);
  }

  private sourceOf(policy: PolicyId): ProgramSource {
    const script = this.scripts.map((known) => scriptWithHash(known, policy.hash)).find(Boolean);
    if (script) return script;
    if (policy.hash) {
      const advice = this.scripts.length ? 'no file given with --policy has the hash of' : 'name it with --policy, for';
      throw new Unsettled(`its policy file was not given; ${advice} ${describeProgram(policy)}`);
    }
    demand(BUILT_IN.has(policy.name), `there is no built-in policy ${policy.name}`);
    return policy.name;
  }

  private optionsFor(policy: PolicyId): PolicyOptions {
    const source = this.sourceOf(policy);
    return { policy: typeof source === 'string' ? source : source.path, params: policy.params };
  }

  /** The rows of the findings, and then those of the proofs. */
  async checkRows(
    findings: readonly StoredRow[],
    proofs: readonly ProofRow[],
    source: string,
  ): Promise<Verification[]> {
    const results: Verification[] = [];
    for (const row of findings) {
      const read = () =>
        ({ kind: 'finding', value: validated<Finding>('certificate', wellFormed(parseStored(row)).value) }) as const;
      results.push(await this.checkRow(row.id, source, read, ({ value }) => flawInRow(row, value)));
    }
    for (const row of proofs) {
      const read = (): Certificate => {
        // Whichever prover made it, it is done again.
        const { revision: _, ...proof } = proofInRow(row);
        return wellFormed(proof);
      };
      results.push(await this.checkRow(row.id, source, read));
    }
    return results;
  }

  async checkBoundRows(rows: readonly BoundRow[], source: string): Promise<Verification[]> {
    const results: Verification[] = [];
    for (const row of rows) {
      const read = () =>
        ({ kind: 'bound', value: validated<Bound>('bound', wellFormed(parseBoundRow(row)).value) }) as const;
      results.push(await this.checkRow(row.id, source, read, ({ value }) => flawInBoundRow(row, value)));
    }
    return results;
  }

  private checkRow<Stored extends Certificate>(
    id: string,
    source: string,
    read: () => Stored,
    flawInColumns?: (stored: Stored) => string | undefined,
  ): Promise<Verification> {
    return attempt(source, id, async () => {
      const stored = read();
      // Wrong columns fail a row even if its certificate has to be skipped.
      const unsettled = await this.check(stored).catch((error: unknown) => {
        if (isFalse(error)) throw error;
        return error;
      });
      const flaw = flawInColumns?.(stored);
      if (flaw) throw new FalseClaim(flaw);
      if (unsettled) throw unsettled;
    });
  }

  private async checkProof(proof: Proof, source: ProgramSource): Promise<void> {
    const [{ checkProof }, { checkedWorkers }] = await Promise.all([
      import('../runs/prove/redo.js'),
      import('../runs/engine/planning.js'),
    ]);
    await checkProof(proof, source, {
      workers: checkedWorkers(this.options.workers),
      deadline: Date.now() + 1000 * (this.seconds ?? Number.POSITIVE_INFINITY),
      redone: this.redone,
      notify: (message) => this.options.onNotice?.(`proof ${proof.id}: ${message}`),
    });
  }
}

function isFalse(error: unknown): boolean {
  return error instanceof FalseClaim || error instanceof InputError;
}

async function attempt(source: string | null, id: string, check: () => Promise<void>): Promise<Verification> {
  try {
    await check();
    return { source, id, ok: true, skipped: false, reason: null };
  } catch (error) {
    const result = { source, id, ok: false, skipped: !isFalse(error), reason: messageOf(error) };
    if (isFalse(error) || error instanceof Unsettled || error instanceof Undecided) return result;
    if (error instanceof RunError) return { ...result, crashed: true };
    throw error;
  }
}

/** Re-checks certificates and commands' results from scratch: objects, or files by path. A false claim is a result, not an error. */
export async function verify(
  certificates: readonly (object | string)[],
  options: VerifyOptions = {},
): Promise<VerifyResult> {
  const { db } = options;
  if (certificates.length === 0 && db === undefined)
    throw new InputError('give certificate files, or a database with --db');
  const verifier = await Verifier.for(options);
  const unchecked: VerifyResult['unchecked'] = [];
  const results: Verification[] = [];
  for (const certificate of certificates) {
    const source = typeof certificate === 'string' ? certificate : null;
    const documents = source === null ? documentsIn(new Field(certificate)) : await readDocuments(source);
    for (const document of documents) results.push(...(await verifier.checkDocument(document, source)));
    const fields = documents.flatMap(({ root }) => root.unchecked());
    if (fields.length > 0) unchecked.push({ source, fields });
  }
  if (db !== undefined) {
    const [findings, proofs, bounds, runs] = await withDatabase(
      requireDatabase(db),
      'read',
      (database) => [storedRows(database), proofRows(database), boundRows(database), listRuns(database)] as const,
    );
    results.push(...(await verifier.checkRows(findings, proofs, db)), ...(await verifier.checkBoundRows(bounds, db)));
    if (runs.length > 0) unchecked.push({ source: db, fields: ['the effort, progress and checkpoints of its runs'] });
  }
  return { ok: results.every((result) => result.ok), results, unchecked };
}
