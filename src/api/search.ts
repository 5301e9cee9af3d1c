import { InputError } from '../errors.js';
import type { Plan } from '../hunt/plan.js';
import { describeProgram } from '../policies/target.js';
import { type ProgramSource, programFrom, scriptWithHash } from '../policies/user-program.js';
import { runSession, type Session } from '../runs/engine.js';
import { sealOf } from '../runs/path-seal.js';
import { RunWriter } from '../runs/run-writer.js';
import { hasCheckpoint } from '../store/checkpoints.js';
import { type Database, requireDatabase, withDatabase } from '../store/database.js';
import { listRuns, newRun, type RunRow, runById, saveRun } from '../store/runs.js';
import { writing } from '../store/waiting.js';
import { VERSION } from '../version.js';
import { checkedSeconds, checkedWorkers } from './options.js';
import { type CheckResult, type HuntResult, outcomeOf, type SweepResult } from './outcomes.js';
import {
  type Aim,
  checkedCandidates,
  checkedRatio,
  makePlan,
  type RunOptions,
  type SearchOptions,
} from './planning.js';
import { policySource } from './policy.js';

export interface HuntOptions extends SearchOptions {
  /** The default is 2. */
  machines?: number;
  /** Stop once a certified ratio or an exact limit reaches this. */
  stopAt?: string | number;
}

export interface CheckOptions extends SearchOptions {
  machines?: number | readonly number[];
  threshold: string | number;
}

export interface SweepOptions extends SearchOptions {
  machines?: number | readonly number[];
  /** One or two of `'alpha=0.1:0.3:0.05'` or `'alpha=0.1,0.2,1/3'`. */
  grid: readonly string[];
  /** How many times to halve the step around the best cell. */
  refine?: number;
  threshold?: string | number;
}

/** Here `seconds` and `candidates` are counted from now, and replace what was left of the run's budget. */
export interface ResumeOptions extends RunOptions {
  /** The default is the latest unfinished run. */
  run?: number;
  /** The run's policy file, if it has moved or the run is another user's. Its hash must match. */
  policy?: string;
  stopAt?: string | number;
}

type AnyResult = HuntResult | CheckResult | SweepResult;

async function drive(
  db: Database,
  options: RunOptions,
  session: Pick<Session, 'source' | 'open' | 'revise'>,
): Promise<AnyResult> {
  const { redis, signal, onProgress, onStart, onNotice } = options;
  const run = await runSession(db, {
    ...session,
    ...{ redis, signal, onProgress, workers: checkedWorkers(options.workers) },
    onStart: (row) => {
      const { source } = session;
      const policy = typeof source === 'string' || recordedPath(row) === source.path ? undefined : source.path;
      onStart?.({ run: row.id, seed: row.plan.seed, islands: row.plan.islands, policy });
    },
    notify: (message) => onNotice?.(message),
  });
  return outcomeOf(db, run);
}

async function start(aim: Aim, options: SearchOptions): Promise<AnyResult> {
  const source = await policySource(options.policy);
  const plan = makePlan(programFrom(source), aim, options);
  const row =
    typeof source === 'string' ? newRun(plan, null, null) : newRun(plan, source.path, sealOf(source.path, source.hash));
  // The run is locked before anyone can see it, so it never looks dead.
  const open = (db: Database): Promise<RunWriter> =>
    writing(db, options, () => new RunWriter(db, saveRun(db, row), options));
  return withDatabase(options.db, 'write', (db) => drive(db, options, { source, open }), options);
}

/** Searches for the worst instance of a policy, and stores what it finds. */
export async function hunt(options: HuntOptions = {}): Promise<HuntResult> {
  if (Array.isArray(options.machines))
    throw new InputError('a hunt takes one number of machines; check and sweep take several');
  return (await start({ kind: 'hunt', machines: options.machines, threshold: options.stopAt }, options)) as HuntResult;
}

/** Tries to refute that a policy stays below a ratio. */
export async function check(options: CheckOptions): Promise<CheckResult> {
  if (options.threshold === undefined) throw new InputError('a check needs a threshold, such as 3/2');
  return (await start(
    { kind: 'check', machines: options.machines, threshold: options.threshold },
    options,
  )) as CheckResult;
}

/** Hunts over a grid of parameters. The budget is for the whole grid. */
export async function sweep(options: SweepOptions): Promise<SweepResult> {
  const { machines, threshold, grid, refine } = options;
  return (await start({ kind: 'sweep', machines, threshold, grid, refine }, options)) as SweepResult;
}

/** Continues a hunt, a check or a sweep from its last checkpoint. */
export async function resume(options: ResumeOptions = {}): Promise<HuntResult | CheckResult | SweepResult> {
  const more = {
    seconds: checkedSeconds(options.seconds),
    candidates: checkedCandidates(options.candidates),
    stopAt: checkedRatio(options.stopAt),
  };
  const hasMore = Object.values(more).some((limit) => limit !== undefined);
  return withDatabase(
    requireDatabase(options.db),
    'write',
    async (db) => {
      const run = options.run === undefined ? latestRun(db, hasMore) : runById(db, options.run);
      if (run.status === 'finished' && !hasMore) {
        options.onNotice?.(`run ${run.id} has finished; give it more with --time or --candidates`);
        return outcomeOf(db, run);
      }
      if (!isResumable(db, run))
        throw new InputError(`run ${run.id} was merged from another database; resume it there`);
      if (more.stopAt && run.plan.kind !== 'hunt')
        throw new InputError(`--stop-at is for hunts, and run ${run.id} is a ${run.plan.kind}`);
      if (run.version !== VERSION)
        options.onNotice?.(`run ${run.id} began under release ${run.version}, so it may take another path now`);
      const revise = ({ plan, seconds, candidates }: RunRow): Plan => ({
        ...plan,
        seconds: more.seconds && seconds + more.seconds,
        candidates: more.candidates && candidates + more.candidates,
        threshold:
          plan.kind === 'hunt'
            ? (more.stopAt ?? (run.status === 'finished' ? undefined : plan.threshold))
            : plan.threshold,
      });
      const source = await recordedSource(run, options.policy);
      return drive(db, options, {
        source,
        open: async () => new RunWriter(db, run.id, options),
        revise: hasMore ? revise : undefined,
      });
    },
    options,
  );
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
