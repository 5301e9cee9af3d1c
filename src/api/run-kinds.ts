import { InputError, quoted } from '../core/errors.js';
import type { BoundPlan } from '../runs/bound/plan.js';
import type { Run, Work } from '../runs/engine/work.js';
import type { Plan as HuntPlan } from '../runs/hunt/plan.js';
import type { ProofPlan } from '../runs/prove/proof-run.js';
import type { TunePlan } from '../runs/tune/plan.js';
import type { Database } from '../store/database.js';
import type { RunPlan, RunRow } from '../store/runs.js';

export interface RunKind<Plan extends RunPlan = RunPlan> {
  workOf(run: Run<Plan>): Work;
  /** What the command returns, from what the run has stored. */
  resultOf(db: Database, run: RunRow<Plan>): unknown;
}

async function hunting(kind: HuntPlan['kind']): Promise<RunKind<HuntPlan>> {
  const [{ Hunt }, { huntOutcomeOf, sweepOutcomeOf }] = await Promise.all([
    import('../runs/hunt/hunt.js'),
    import('./outcomes.js'),
  ]);
  const workOf = (run: Run<HuntPlan>): Work => new Hunt(run);
  if (kind === 'check') return { workOf, resultOf: (await import('./check-outcome.js')).checkOutcomeOf };
  return { workOf, resultOf: kind === 'hunt' ? huntOutcomeOf : sweepOutcomeOf };
}

async function proving(): Promise<RunKind<ProofPlan>> {
  const [{ ProofRun }, { proofOutcomeOf }] = await Promise.all([
    import('../runs/prove/proof-run.js'),
    import('./proof-outcome.js'),
  ]);
  return { workOf: (run) => new ProofRun(run), resultOf: proofOutcomeOf };
}

async function bounding(): Promise<RunKind<BoundPlan>> {
  const [{ BoundSearch }, { boundOutcomeOf }] = await Promise.all([
    import('../runs/bound/search.js'),
    import('./bound-outcome.js'),
  ]);
  return { workOf: (run) => new BoundSearch(run), resultOf: boundOutcomeOf };
}

async function tuning(): Promise<RunKind<TunePlan>> {
  const [{ Tuning }, { tuneOutcomeOf }] = await Promise.all([
    import('../runs/tune/tuning.js'),
    import('./tune-outcome.js'),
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
