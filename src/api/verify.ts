import { InputError } from '../errors.js';
import { contradictedBound, type Finding } from '../findings/finding.js';
import { flawInFinding } from '../findings/verify.js';
import { readCertificates, wellFormed } from '../formats/read/certificate.js';
import { checkedSeconds } from '../limits.js';
import { BUILT_IN } from '../policies/registry.js';
import { describeProgram } from '../policies/target.js';
import { type PolicyScript, programFrom, scriptWithHash } from '../policies/user-program.js';
import { requireDatabase, withDatabase } from '../store/database.js';
import { flawInRow, parseStored, type StoredRow, storedRows } from '../store/findings.js';
import type { NoticeOptions } from './options.js';
import { policyScripts } from './policy.js';

const DEFAULT_SECONDS = 60;

export interface VerifyOptions extends NoticeOptions {
  /** Paths of the users' policies that the findings name. */
  policies?: readonly string[];
  /** Also checks every finding in this database. */
  db?: string;
  /** How long the solver may take to re-prove one finding. The default is 60. */
  seconds?: number;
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

/** Checks findings against the built-in policies and the files given, and against nothing else. */
export class Verifier {
  static async for(options: VerifyOptions): Promise<Verifier> {
    return new Verifier(
      await policyScripts(options.policies),
      checkedSeconds(options.seconds) ?? DEFAULT_SECONDS,
      options,
    );
  }

  private constructor(
    private readonly scripts: readonly PolicyScript[],
    private readonly seconds: number,
    private readonly options: NoticeOptions,
  ) {}

  check(finding: Finding, source: string | null): Verification {
    const { id, policy } = finding;
    const script = this.scripts.map((known) => scriptWithHash(known, policy.hash)).find(Boolean);
    if (policy.hash && !script) {
      const advice = this.scripts.length ? 'no file given with --policy has the hash of' : 'name it with --policy, for';
      const reason = `its policy file was not given; ${advice} ${describeProgram(policy)}`;
      return { source, id, ok: false, skipped: true, reason };
    }
    if (!script && !BUILT_IN.has(policy.name)) return verdict(source, id, `there is no built-in policy ${policy.name}`);
    const reason = flawInFinding(finding, programFrom(script ?? policy.name), this.seconds);
    const bound = reason ? undefined : contradictedBound(finding);
    if (bound) this.options.onNotice?.(`finding ${id} EXCEEDS THE PROVEN BOUND ${bound.ratio}: a bug or a discovery`);
    return verdict(source, id, reason);
  }

  checkRow(row: StoredRow, source: string): Verification {
    try {
      const finding = wellFormed(parseStored(row));
      const verification = { ...this.check(finding, source), id: row.id };
      const flaw = verification.ok || verification.skipped ? flawInRow(row, finding) : undefined;
      return flaw ? verdict(source, row.id, flaw) : verification;
    } catch (error) {
      if (error instanceof InputError) return verdict(source, row.id, error.message);
      throw error;
    }
  }
}

function verdict(source: string | null, id: string, flaw: string | undefined): Verification {
  return { source, id, ok: !flaw, skipped: false, reason: flaw ?? null };
}

/** Re-checks certificates from scratch: objects, or files by path. A false claim is a result, not an error. */
export async function verify(
  certificates: readonly (Finding | string)[],
  options: VerifyOptions = {},
): Promise<VerifyResult> {
  const { db } = options;
  if (certificates.length === 0 && db === undefined)
    throw new InputError('give certificate files, or a database with --db');
  const verifier = await Verifier.for(options);
  const results: Verification[] = [];
  for (const certificate of certificates) {
    if (typeof certificate !== 'string') results.push(verifier.check(wellFormed(certificate), null));
    else for (const finding of await readCertificates(certificate)) results.push(verifier.check(finding, certificate));
  }
  if (db !== undefined) {
    for (const row of await withDatabase(requireDatabase(db), 'read', storedRows))
      results.push(verifier.checkRow(row, db));
  }
  return { ok: results.every((result) => result.ok), results };
}
