import { at, InputError } from '../core/errors.js';
import { exactNumber, type Finding, paramsKey, strengthOf } from '../core/findings/finding.js';
import { LIMITS, wholeNumber } from '../core/limits.js';
import { parseExact } from '../core/numbers/parse.js';
import { makeTarget } from '../core/policies/target.js';
import { programFrom } from '../core/policies/user-program.js';
import type { Bound } from '../engines/game-rules/bound.js';
import { type Proof, worstOf } from '../engines/prover/proof.js';
import type { DatabaseOptions, PolicyOptions } from '../runs/engine/options.js';
import { bestLooking, resultCells, winnersOf } from '../runs/hunt/cells.js';
import { fixedParams } from '../runs/hunt/plan.js';
import type { HuntResult } from '../runs/hunt/result.js';
import { type KindName, runKindNamed } from '../runs/kinds.js';
import type { Standing } from '../runs/standing.js';
import { runBounds } from '../store/bounds.js';
import { type Certificate, certificateById } from '../store/certificates.js';
import { requireDatabase, withDatabase } from '../store/database.js';
import { listFindings } from '../store/findings.js';
import { longestProofs } from '../store/proofs.js';
import { listRuns, type RunStatus, runById } from '../store/runs.js';
import { isPolicyPath, policySource } from './policy.js';

export interface ListOptions extends PolicyOptions, DatabaseOptions {
  machines?: number;
  limit?: number;
  /** Only the worst finding for each policy, choice of parameters and number of machines. */
  worst?: boolean;
}

export interface RunInfo {
  id: number;
  kind: KindName;
  status: RunStatus;
  policy: Finding['policy'];
  machines: number[] | 'any';
  seed: string;
  /** The release that started it. */
  version: string;
  candidates: number;
  seconds: number;
  startedAt: string;
  updatedAt: string;
  /** The worst finding; for a sweep or a tuning, that of the cell that looks best; for `bound`, the best bound. */
  best: { id: string; ratio: number; exact: string } | null;
}

/** Stored findings, worst first. A policy's name matches all its versions, and a path only the file as it is now. */
export async function list({ policy, params = {}, machines, limit, worst, db }: ListOptions = {}): Promise<Finding[]> {
  if (machines !== undefined) wholeNumber('machines', machines, 1, LIMITS.machines);
  if (limit !== undefined) wholeNumber('the limit', limit, 1, Number.MAX_SAFE_INTEGER);
  const exact = Object.fromEntries(
    Object.entries(params).map(([name, value]) => [name, at(name, () => String(parseExact(value)))]),
  );
  const file = policy !== undefined && isPolicyPath(policy) ? programFrom(await policySource(policy)) : undefined;
  return withDatabase(db, 'read', (database) => {
    const filter = file ? { hash: file.hash } : { policy };
    const isStored = listFindings(database, { ...filter, limit: 1 }).some((finding) => finding.policy.hash);
    // An empty answer would hide a misspelt policy or parameter.
    if (file || (policy !== undefined && !isStored)) makeTarget(file ?? programFrom(policy ?? ''), params);
    const found = listFindings(database, { ...filter, params: exact, machines, limit: worst ? undefined : limit });
    return worst ? firstOfEachTarget(found).slice(0, limit) : found;
  });
}

function firstOfEachTarget(findings: readonly Finding[]): Finding[] {
  const seen = new Set<string>();
  return findings.filter(({ policy: { name, hash, params }, instance }) => {
    const key = [hash ?? name, paramsKey(params), instance.machines].join();
    return seen.size < seen.add(key).size;
  });
}

/** The stored proof for the most jobs of each policy, choice of parameters and number of machines. */
export async function proofs({ policy, params = {}, machines, limit, db }: ListOptions = {}): Promise<Proof[]> {
  const file = policy !== undefined && isPolicyPath(policy) ? programFrom(await policySource(policy)) : undefined;
  const matches = ({ policy: own, machines: count }: Proof): boolean =>
    (file ? own.hash === file.hash : own.name === (policy ?? own.name)) &&
    count === (machines ?? count) &&
    Object.entries(params).every(([name, value]) => own.params[name] === at(name, () => String(parseExact(value))));
  return (await withDatabase(db, 'read', longestProofs)).filter(matches).slice(0, limit);
}

/** `show`, for a caller that has to know what it got. */
export async function storedCertificate(id: string, { db }: DatabaseOptions): Promise<Certificate> {
  return withDatabase(requireDatabase(db), 'read', (database) => certificateById(database, id));
}

/** One stored finding, proof or bound, by its id or the start of it. Ask for `show<Proof>` or `show<Bound>`. */
export async function show<Stored extends Finding | Proof | Bound = Finding>(
  id: string,
  options: DatabaseOptions = {},
): Promise<Stored> {
  return (await storedCertificate(id, options)).value as Stored;
}

/** The finding with this id. A proof stands for its worst instance. */
export async function storedFinding(id: string, options: DatabaseOptions): Promise<Finding> {
  const { kind, value } = await storedCertificate(id, options);
  switch (kind) {
    case 'finding':
      return value;
    case 'proof':
      return worstOf(value);
    case 'bound':
      throw new InputError(
        `${value.id} is a bound, which has no one instance; "adversary duel --adversary ${value.id}" makes one`,
      );
  }
}

/** `showRun`, for a caller that has to know the kind of the run. */
export async function standing(id: number, { db }: DatabaseOptions): Promise<Standing> {
  // The code is loaded between two reads, so that a live run never waits for it.
  const { plan } = await withDatabase(requireDatabase(db), 'read', (database) => runById(database, id));
  const [kind, { standingOf }] = await Promise.all([runKindNamed(plan.kind), import('../runs/standing.js')]);
  return withDatabase(db, 'read', (database) => standingOf(database, kind, runById(database, id)));
}

export function resultWithStatus({ run, tagged, secondsLeft }: Standing): object {
  return { run: run.id, ...tagged?.result, status: run.status, secondsLeft };
}

/** How one run stands: the result that its command would give now, if it has one yet. It never disturbs the run. */
export async function showRun<Result = HuntResult>(
  id: number,
  options: DatabaseOptions = {},
): Promise<Partial<Result> & { run: number; status: RunStatus; secondsLeft: number | null }> {
  return resultWithStatus(await standing(id, options)) as never;
}

/** Runs of every kind, newest first. */
export async function runs({ db }: DatabaseOptions = {}): Promise<RunInfo[]> {
  return withDatabase(db, 'read', (database) =>
    database.transaction(() =>
      listRuns(database).map((run): RunInfo => {
        const { id, status, plan, version, candidates, seconds, startedAt, updatedAt } = run;
        const cells = resultCells(database, run);
        const isRanked = plan.kind === 'sweep' ? winnersOf(cells, plan.machines).length > 0 : cells.length > 0;
        const finding = isRanked ? bestLooking(cells).best : undefined;
        const best = finding
          ? { id: finding.id, ratio: exactNumber(strengthOf(finding)) }
          : runBounds(database, id)?.best;
        return {
          id,
          kind: plan.kind as KindName,
          status,
          policy: { ...plan.policy, params: fixedParams(plan) },
          machines: plan.anyMachines ? 'any' : plan.machines,
          seed: plan.seed,
          version,
          candidates,
          seconds,
          startedAt,
          updatedAt,
          best: best ? { id: best.id, ratio: best.ratio.value, exact: best.ratio.exact } : null,
        };
      }),
    )(),
  );
}
