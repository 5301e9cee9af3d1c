// Starting and resuming a run of any kind.

import { InputError } from '../core/errors.js';
import { LIMITS, wholeNumber } from '../core/limits.js';
import { describeProgram } from '../core/policies/target.js';
import { type ProgramSource, scriptWithHash } from '../core/policies/user-program.js';
import { VERSION } from '../core/version.js';
import { hasCheckpoint } from '../store/checkpoints.js';
import { type Database, requireDatabase, withDatabase } from '../store/database.js';
import { warnOfFalseProofs } from '../store/false-proofs.js';
import { listRuns, newRun, type RunPlan, type RunRow, runById, saveRun } from '../store/runs.js';
import { writing } from '../store/waiting.js';
import { drive, type Sitting } from './engine/engine.js';
import type { LoadPolicy, Planned } from './engine/kind.js';
import type { NoticeOptions, ResumeOptions, RunOptions } from './engine/options.js';
import { sealOf } from './engine/path-seal.js';
import { budgetOf, checkedRatio, setupOf } from './engine/planning.js';
import { RunWriter } from './engine/run-writer.js';
import {
  type AnyKind,
  type KindName,
  type OptionsOf,
  type ResultOf,
  runKindNamed,
  type TaggedResult,
} from './kinds.js';

export async function startRun<Name extends KindName>(
  name: Name,
  options: OptionsOf<Name>,
  loadPolicy: LoadPolicy,
): Promise<ResultOf<Name>> {
  const kind = await runKindNamed(name);
  const planned = await kind.plan(options, loadPolicy);
  const { plan, source, setup } = planned;
  const row =
    typeof source === 'object' ? newRun(plan, source.path, sealOf(source.path, source.hash)) : newRun(plan, null, null);
  const work = async (db: Database): Promise<ResultOf<Name>> => {
    // The run is locked before anyone can see it, so it never looks dead.
    const open = (): Promise<RunWriter> => writing(db, setup, () => new RunWriter(db, saveRun(db, row), setup));
    const ended = await sit(db, kind, planned, { open, planOf: () => plan }, options);
    return resultOf(db, kind, ended, setup).result as ResultOf<Name>;
  };
  return withDatabase(options.db, 'write', work, setup);
}

/** Continues a run from its last checkpoint. */
export async function resumeRun(options: ResumeOptions, loadPolicy: LoadPolicy): Promise<TaggedResult> {
  const more = { ...budgetOf(options), stopAt: checkedRatio(options.stopAt), maxJobs: options.maxJobs };
  const isRevised = Boolean(more.seconds ?? more.candidates ?? more.stopAt) || more.maxJobs !== undefined;
  const setup = setupOf(options);
  const work = async (db: Database): Promise<TaggedResult> => {
    const run = options.run === undefined ? latestRun(db, isRevised) : runById(db, options.run);
    const kind = await runKindNamed(run.plan.kind);
    if (run.status === 'finished' && !isRevised) {
      setup.onNotice?.(`run ${run.id} has finished; give it more with --time or --candidates`);
      return resultOf(db, kind, run, setup);
    }
    if (!isResumable(db, run)) throw new InputError(`run ${run.id} was merged from another database; resume it there`);
    if (run.version !== VERSION)
      setup.onNotice?.(`run ${run.id} began under release ${run.version}, so it may take another path now`);
    const planOf = (row: RunRow): RunPlan => (isRevised ? revisedPlan(kind, row, more) : row.plan);
    const planned = { plan: planOf(run), source: await recordedSource(run, options.policy, loadPolicy), setup };
    const open = async (): Promise<RunWriter> => new RunWriter(db, run.id, setup);
    return resultOf(db, kind, await sit(db, kind, planned, { open, planOf }, options), setup);
  };
  return withDatabase(requireDatabase(options.db), 'write', work, setup);
}

function sit(
  db: Database,
  { workOf }: AnyKind,
  { plan, source, setup }: Planned,
  sitting: Pick<Sitting, 'open' | 'planOf'>,
  { onStart }: RunOptions,
): Promise<RunRow> {
  const announce = (row: RunRow): void => {
    const policy = typeof source === 'object' && recordedPath(row) !== source.path ? source.path : undefined;
    onStart?.({ run: row.id, kind: plan.kind, seed: plan.seed, islands: plan.islands, policy });
  };
  return drive(db, { ...sitting, source, workOf, onStart: announce }, setup);
}

function resultOf(db: Database, kind: AnyKind, run: RunRow, options: NoticeOptions): TaggedResult {
  warnOfFalseProofs(db, run.plan.policy, options);
  return { kind: run.plan.kind, result: kind.resultOf(db, run) } as TaggedResult;
}

/** The new budget is counted from what the run has used. */
function revisedPlan(
  kind: AnyKind,
  run: RunRow,
  { maxJobs, ...more }: Pick<RunPlan, 'seconds' | 'candidates' | 'maxJobs'> & { stopAt?: string },
): RunPlan {
  const { id, plan, status } = run;
  if (more.stopAt && !kind.retarget) throw new InputError(`--stop-at is for hunts, and run ${id} is a ${plan.kind}`);
  const limit = maxJobs === undefined ? {} : { maxJobs: raisedLimit(kind, run, maxJobs) };
  const isGiven = Boolean(more.seconds ?? more.candidates ?? more.stopAt);
  if (!isGiven && status !== 'finished') return { ...plan, ...limit };
  // With only a higher limit, a finished run gets its whole budget again.
  const { seconds, candidates } = isGiven ? more : plan;
  return {
    ...(kind.retarget?.(run, more.stopAt) ?? plan),
    ...limit,
    seconds: seconds && run.seconds + seconds,
    candidates: candidates && run.candidates + candidates,
  };
}

function raisedLimit({ mostJobs = LIMITS.searchJobs }: AnyKind, { id, plan }: RunRow, maxJobs: number): number {
  if (plan.maxJobs === undefined)
    throw new InputError(`run ${id} has no limit on jobs to raise: it widens by itself, so give it more --time`);
  return wholeNumber(`the new max-jobs of run ${id}`, maxJobs, plan.maxJobs, mostJobs);
}

/** A run killed before its first checkpoint has done nothing yet, and simply starts. */
function isResumable(db: Database, run: RunRow): boolean {
  return run.candidates === 0 || hasCheckpoint(db, run.id);
}

function latestRun(db: Database, orFinished: boolean): RunRow {
  const own = listRuns(db).filter((run) => isResumable(db, run));
  const unfinished = own.filter((run) => run.status !== 'finished');
  const run =
    unfinished.find(({ status }) => status !== 'running') ?? unfinished[0] ?? (orFinished ? own[0] : undefined);
  if (run) return run;
  throw new InputError('there is no unfinished run; to extend a finished one, give --time or --candidates');
}

/** The path of the run's policy file, if it was this user who recorded it. */
function recordedPath({ plan, policyPath, pathSeal }: RunRow): string | undefined {
  const { hash } = plan.policy;
  return hash && policyPath !== null && pathSeal !== null && pathSeal === sealOf(policyPath, hash)
    ? policyPath
    : undefined;
}

/** Compiling runs nothing, so a file whose hash differs is refused before any of its code runs. */
async function recordedSource(run: RunRow, given: string | undefined, loadPolicy: LoadPolicy): Promise<ProgramSource> {
  const { id, plan } = run;
  const { name, hash } = plan.policy;
  const path = given ?? recordedPath(run);
  if (hash && path === undefined) {
    throw new InputError(
      `run ${id} uses the policy file ${describeProgram(plan.policy)}, whose path you did not record; give it with --policy`,
    );
  }
  const source = path === undefined ? name : await loadPolicy(path);
  const match = typeof source === 'string' ? !hash && source === name && source : scriptWithHash(source, hash);
  if (match) return match;
  throw new InputError(
    `${path} is not the policy of run ${id}, ${describeProgram(plan.policy)}; if it was edited, restore it or start a new hunt`,
  );
}
