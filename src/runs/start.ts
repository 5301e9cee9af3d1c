// Starting and resuming a run of any kind.

import { policySource } from '../api/policy.js';
import { InputError } from '../core/errors.js';
import { describeProgram } from '../core/policies/target.js';
import { type ProgramSource, scriptWithHash } from '../core/policies/user-program.js';
import { VERSION } from '../core/version.js';
import { hasCheckpoint } from '../store/checkpoints.js';
import { type Database, requireDatabase, withDatabase } from '../store/database.js';
import { warnOfFalseProofs } from '../store/false-proofs.js';
import { listRuns, newRun, type RunRow, runById, saveRun } from '../store/runs.js';
import { writing } from '../store/waiting.js';
import { drive, type Sitting } from './engine/engine.js';
import type { NoticeOptions, ResumeOptions, RunOptions } from './engine/options.js';
import { sealOf } from './engine/path-seal.js';
import { type Planned, planResumption } from './engine/planning.js';
import { RunWriter } from './engine/run-writer.js';
import type { CheckResult, HuntResult, SweepResult } from './hunt/result.js';
import { kindOf } from './kinds.js';

async function sit<Result>(
  db: Database,
  { plan, source, setup }: Planned,
  sitting: Pick<Sitting, 'open' | 'planOf'>,
  { onStart }: RunOptions,
): Promise<Result> {
  const kind = await kindOf(plan);
  const announce = (row: RunRow): void => {
    const policy = typeof source === 'object' && recordedPath(row) !== source.path ? source.path : undefined;
    onStart?.({ run: row.id, seed: plan.seed, islands: plan.islands, policy });
  };
  const row = await drive(db, { ...sitting, source, workOf: kind.workOf, onStart: announce }, setup);
  return resultOf(db, row, setup);
}

async function resultOf<Result>(db: Database, run: RunRow, options: NoticeOptions): Promise<Result> {
  warnOfFalseProofs(db, run.plan.policy, options);
  return (await kindOf(run.plan)).resultOf(db, run) as Result;
}

export function start<Result>(planned: Planned, options: RunOptions): Promise<Result> {
  const { plan, source, setup } = planned;
  const row =
    typeof source === 'object' ? newRun(plan, source.path, sealOf(source.path, source.hash)) : newRun(plan, null, null);
  const work = (db: Database): Promise<Result> => {
    // The run is locked before anyone can see it, so it never looks dead.
    const open = (): Promise<RunWriter> => writing(db, setup, () => new RunWriter(db, saveRun(db, row), setup));
    return sit(db, planned, { open, planOf: () => plan }, options);
  };
  return withDatabase(options.db, 'write', work, setup);
}

/** Continues a run from its last checkpoint. The result is that of the command that began it. */
export async function resume<Result = HuntResult | CheckResult | SweepResult>(
  options: ResumeOptions = {},
): Promise<Result> {
  const { setup, revise } = planResumption(options);
  const work = async (db: Database): Promise<Result> => {
    const run = options.run === undefined ? latestRun(db, revise !== undefined) : runById(db, options.run);
    if (run.status === 'finished' && !revise) {
      setup.onNotice?.(`run ${run.id} has finished; give it more with --time or --candidates`);
      return resultOf(db, run, setup);
    }
    if (!isResumable(db, run)) throw new InputError(`run ${run.id} was merged from another database; resume it there`);
    if (run.version !== VERSION)
      setup.onNotice?.(`run ${run.id} began under release ${run.version}, so it may take another path now`);
    const planOf = revise ?? (({ plan }: RunRow) => plan);
    const planned = { plan: planOf(run), source: await recordedSource(run, options.policy), setup };
    return sit(db, planned, { open: async () => new RunWriter(db, run.id, setup), planOf }, options);
  };
  return withDatabase(requireDatabase(options.db), 'write', work, setup);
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
async function recordedSource(run: RunRow, given: string | undefined): Promise<ProgramSource> {
  const { id, plan } = run;
  const { name, hash } = plan.policy;
  const path = given ?? recordedPath(run);
  if (hash && path === undefined) {
    throw new InputError(
      `run ${id} uses the policy file ${describeProgram(plan.policy)}, whose path you did not record; give it with --policy`,
    );
  }
  const source = path === undefined ? name : await policySource(path);
  const match = typeof source === 'string' ? !hash && source === name && source : scriptWithHash(source, hash);
  if (match) return match;
  throw new InputError(
    `${path} is not the policy of run ${id}, ${describeProgram(plan.policy)}; if it was edited, restore it or start a new hunt`,
  );
}
