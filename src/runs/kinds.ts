import { InputError, quoted } from '../core/errors.js';
import type { Database } from '../store/database.js';
import type { RunPlan, RunRow } from '../store/runs.js';
import type { BoundPlan } from './bound/plan.js';
import type { Run, Work } from './engine/work.js';
import type { Plan as HuntPlan } from './hunt/plan.js';
import type { ProofPlan } from './prove/proof-run.js';
import type { TunePlan } from './tune/plan.js';

export interface RunKind<Plan extends RunPlan = RunPlan> {
  workOf(run: Run<Plan>): Work;
  /** What the command returns, from what the run has stored. */
  resultOf(db: Database, run: RunRow<Plan>): unknown;
}

async function hunting(kind: HuntPlan['kind']): Promise<RunKind<HuntPlan>> {
  const [{ Hunt }, { huntOutcomeOf, sweepOutcomeOf }] = await Promise.all([
    import('./hunt/hunt.js'),
    import('./hunt/result.js'),
  ]);
  const workOf = (run: Run<HuntPlan>): Work => new Hunt(run);
  if (kind === 'check') return { workOf, resultOf: (await import('./hunt/check.js')).checkOutcomeOf };
  return { workOf, resultOf: kind === 'hunt' ? huntOutcomeOf : sweepOutcomeOf };
}

async function proving(): Promise<RunKind<ProofPlan>> {
  const [{ ProofRun }, { proofOutcomeOf }] = await Promise.all([
    import('./prove/proof-run.js'),
    import('./prove/result.js'),
  ]);
  return { workOf: (run) => new ProofRun(run), resultOf: proofOutcomeOf };
}

async function bounding(): Promise<RunKind<BoundPlan>> {
  const [{ BoundSearch }, { boundOutcomeOf }] = await Promise.all([
    import('./bound/search.js'),
    import('./bound/result.js'),
  ]);
  return { workOf: (run) => new BoundSearch(run), resultOf: boundOutcomeOf };
}

async function tuning(): Promise<RunKind<TunePlan>> {
  const [{ Tuning }, { tuneOutcomeOf }] = await Promise.all([
    import('./tune/tuning.js'),
    import('../api/tune-outcome.js'),
  ]);
  return { workOf: (run) => new Tuning(run), resultOf: tuneOutcomeOf };
}

/** Each is loaded when it is needed. */
const RUN_KINDS = new Map<string, () => Promise<RunKind>>([
  ['hunt', () => hunting('hunt')],
  ['check', () => hunting('check')],
  ['sweep', () => hunting('sweep')],
  ['prove', proving],
  ['bound', bounding],
  ['tune', tuning],
]);

export function kindOf({ kind }: RunPlan): Promise<RunKind> {
  const load = RUN_KINDS.get(kind);
  if (load) return load();
  throw new InputError(`this release knows no run of the kind ${quoted(String(kind))}`);
}
