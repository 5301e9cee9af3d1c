import { InputError } from '../errors.js';
import { contradictedBound, type Finding } from '../findings/finding.js';
import { flawInFinding } from '../findings/verify.js';
import { type Certificate, certificatesIn, readCertificates, wellFormed } from '../formats/read/certificate.js';
import { validated } from '../formats/read/json.js';
import { type Bound, flawInBound, isBound } from '../game/bound.js';
import { checkedSeconds } from '../limits.js';
import { BUILT_IN } from '../policies/registry.js';
import { describeProgram } from '../policies/target.js';
import { type PolicyScript, type ProgramSource, programFrom, scriptWithHash } from '../policies/user-program.js';
import { isProof, type Proof } from '../prove/proof.js';
import { type BoundRow, boundRows, flawInBoundRow, parseBoundRow } from '../store/bounds.js';
import { requireDatabase, withDatabase } from '../store/database.js';
import { flawInRow, parseStored, type StoredRow, storedRows } from '../store/findings.js';
import { type ProofRow, proofInRow, proofRows } from '../store/proofs.js';
import type { NoticeOptions } from './options.js';
import { policyScripts } from './policy.js';

const DEFAULT_SECONDS = 60;

export interface VerifyOptions extends NoticeOptions {
  /** Paths of the users' policies that the findings name. */
  policies?: readonly string[];
  /** Also checks every finding, proof and bound in this database. */
  db?: string;
  /** How long the solver may take to re-prove one finding, or the checker one bound: 60 by default. A proof has no limit but this. */
  seconds?: number;
  /** Threads for doing proofs again. The default is one for each core. */
  workers?: number;
}

export interface Verification {
  /** The file that it came from, if any. */
  source: string | null;
  id: string;
  ok: boolean;
  /** It could not be checked, because its policy file was not given. It is not `ok` either. */
  skipped: boolean;
  reason: string | null;
}

export interface VerifyResult {
  ok: boolean;
  results: Verification[];
}

/** Checks findings and proofs against the built-in policies and the files given, and against nothing else. */
export class Verifier {
  private readonly redone = new Set<string>();

  static async for(options: VerifyOptions): Promise<Verifier> {
    return new Verifier(await policyScripts(options.policies), checkedSeconds(options.seconds), options);
  }

  private constructor(
    private readonly scripts: readonly PolicyScript[],
    private readonly seconds: number | undefined,
    private readonly options: VerifyOptions,
  ) {}

  async check(certificate: Certificate, source: string | null): Promise<Verification> {
    if (isBound(certificate))
      return verdict(
        source,
        certificate.id,
        flawInBound(certificate, Date.now() + 1000 * (this.seconds ?? DEFAULT_SECONDS)),
      );
    const { id, policy } = certificate;
    const script = this.scripts.map((known) => scriptWithHash(known, policy.hash)).find(Boolean);
    if (policy.hash && !script) {
      const advice = this.scripts.length ? 'no file given with --policy has the hash of' : 'name it with --policy, for';
      const reason = `its policy file was not given; ${advice} ${describeProgram(policy)}`;
      return { source, id, ok: false, skipped: true, reason };
    }
    if (!script && !BUILT_IN.has(policy.name)) return verdict(source, id, `there is no built-in policy ${policy.name}`);
    if (isProof(certificate)) return verdict(source, id, await this.flawInProof(certificate, script ?? policy.name));
    const reason = flawInFinding(certificate, programFrom(script ?? policy.name), this.seconds ?? DEFAULT_SECONDS);
    const bound = reason ? undefined : contradictedBound(certificate);
    if (bound) this.options.onNotice?.(`finding ${id} EXCEEDS THE PROVEN BOUND ${bound.ratio}: a bug or a discovery`);
    return verdict(source, id, reason);
  }

  /** The rows of the findings, and then those of the proofs. */
  async checkRows(
    findings: readonly StoredRow[],
    proofs: readonly ProofRow[],
    source: string,
  ): Promise<Verification[]> {
    const results: Verification[] = [];
    for (const row of findings) {
      const read = (): Finding => validated<Finding>('certificate', wellFormed(parseStored(row)));
      results.push(await this.checkRow(row.id, source, read, (finding) => flawInRow(row, finding)));
    }
    for (const row of proofs) results.push(await this.checkRow(row.id, source, () => wellFormed(proofInRow(row))));
    return results;
  }

  async checkBoundRows(rows: readonly BoundRow[], source: string): Promise<Verification[]> {
    const results: Verification[] = [];
    for (const row of rows) {
      const read = (): Bound => validated<Bound>('bound', wellFormed(parseBoundRow(row)));
      results.push(await this.checkRow(row.id, source, read, (bound) => flawInBoundRow(row, bound)));
    }
    return results;
  }

  private async checkRow<Stored extends Certificate>(
    id: string,
    source: string,
    read: () => Stored,
    flawInColumns?: (stored: Stored) => string | undefined,
  ): Promise<Verification> {
    try {
      const stored = read();
      const verification = { ...(await this.check(stored, source)), id };
      const flaw = verification.ok || verification.skipped ? flawInColumns?.(stored) : undefined;
      return flaw ? verdict(source, id, flaw) : verification;
    } catch (error) {
      if (error instanceof InputError) return verdict(source, id, error.message);
      throw error;
    }
  }

  private async flawInProof(proof: Proof, source: ProgramSource): Promise<string | undefined> {
    const [{ flawInProof }, { checkedWorkers }] = await Promise.all([
      import('../proofs/redo.js'),
      import('./planning.js'),
    ]);
    return flawInProof(proof, source, {
      workers: checkedWorkers(this.options.workers),
      deadline: Date.now() + 1000 * (this.seconds ?? Number.POSITIVE_INFINITY),
      redone: this.redone,
      notify: (message) => this.options.onNotice?.(`proof ${proof.id}: ${message}`),
    });
  }
}

function verdict(source: string | null, id: string, flaw: string | undefined): Verification {
  return { source, id, ok: !flaw, skipped: false, reason: flaw ?? null };
}

/** Re-checks certificates from scratch: objects, or files by path. A false claim is a result, not an error. */
export async function verify(
  certificates: readonly (Certificate | string)[],
  options: VerifyOptions = {},
): Promise<VerifyResult> {
  const { db } = options;
  if (certificates.length === 0 && db === undefined)
    throw new InputError('give certificate files, or a database with --db');
  const verifier = await Verifier.for(options);
  const results: Verification[] = [];
  for (const certificate of certificates) {
    const source = typeof certificate === 'string' ? certificate : null;
    const found = source === null ? certificatesIn(certificate) : await readCertificates(source);
    for (const one of found) results.push(await verifier.check(one, source));
  }
  if (db !== undefined) {
    const [findings, proofs, bounds] = await withDatabase(
      requireDatabase(db),
      'read',
      (database) => [storedRows(database), proofRows(database), boundRows(database)] as const,
    );
    results.push(...(await verifier.checkRows(findings, proofs, db)), ...(await verifier.checkBoundRows(bounds, db)));
  }
  return { ok: results.every((result) => result.ok), results };
}
