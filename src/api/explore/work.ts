// What the server's threads do. Only they run a policy or the solver, so that the server always answers.

import { isPast } from '../../core/deadline.js';
import { InputError, PolicyError, RunError } from '../../core/errors.js';
import { certify } from '../../core/findings/certify.js';
import { type Finding, strengthOf } from '../../core/findings/finding.js';
import { flawInFinding } from '../../core/findings/verify.js';
import { instanceFromJson, instanceToJson } from '../../core/model/instance.js';
import { readBack } from '../../core/numbers/parse.js';
import { DEFAULT_BUDGET } from '../../core/optimum/optimum.js';
import { smallTrigger } from '../../core/policies/small-trigger.js';
import type { Target } from '../../core/policies/target.js';
import { type ProgramSource, programFrom } from '../../core/policies/user-program.js';
import { compact, counted, truncated } from '../../formats/text/notation.js';
import { usableCores } from '../../runs/executors/cores.js';
import { firstMaxJobs } from '../../runs/hunt/plan.js';
import { withDatabase } from '../../store/database.js';
import { saveFinding } from '../../store/findings.js';
import { LockedOut, writing } from '../../store/waiting.js';
import { INSTANCE_WORK } from '../instance-work.js';
import { keep } from '../instances.js';
import { draftOf, findingOf, type Reading, read, targetOf } from './draft.js';
import type {
  Draft,
  Exported,
  ExportRequest,
  Flawed,
  TaskProgress,
  TaskRequest,
  TaskResult,
  View,
  ViewRequest,
} from './protocol.js';
import { type PolicyState, viewOrFlaw } from './view.js';

const SHARPEN_SECONDS = 10;
const VERIFY_SECONDS = 10;

/** What the owner chose on the command line. No request has a say in it. */
export interface Setting {
  policy: PolicyState;
  db?: string;
  huntSeconds: number;
}

export interface Context extends Setting {
  signal: AbortSignal;
  onProgress(progress: TaskProgress): void;
  onNotice(message: string): void;
}

interface Subject {
  source: ProgramSource;
  target: Target;
  reading: Reading;
}

function subjectOf({ draft }: TaskRequest, { policy }: Context): Subject {
  if ('problem' in policy) throw new InputError(policy.problem);
  return { source: policy.source, target: targetOf(programFrom(policy.source), draft.params), reading: read(draft) };
}

/** A limit is kept only if it passes the checks of `verify`. */
function certificateOf({ target, reading }: Subject): Finding {
  const finding = findingOf(target, reading, DEFAULT_BUDGET);
  const isFlawed = finding.family && flawInFinding(finding, target.program, VERIFY_SECONDS);
  const certificate = isFlawed ? certify(target, reading.instance, finding.origin) : finding;
  if (isPast(Number.POSITIVE_INFINITY)) throw new RunError('the solver was stopped');
  return certificate;
}

/** A search may meet a failure that the page's own instance does not show. */
async function withSmallTrigger<T>(target: Target, search: Promise<T>): Promise<T> {
  try {
    return await search;
  } catch (error) {
    if (error instanceof PolicyError && error.instance) {
      const small = smallTrigger(target, instanceFromJson(error.instance), error);
      error.instance = small && instanceToJson(small);
    }
    throw error;
  }
}

function offerOf({ instance, family }: Finding, { draft }: TaskRequest): Draft {
  return { ...draft, ...draftOf(instance, draft.params, family) };
}

export const WORK = {
  view: (request: ViewRequest, { policy }: Context): View | Flawed => viewOrFlaw(policy, request),

  async save(request: TaskRequest, context: Context): Promise<TaskResult> {
    const { id } = await keep(certificateOf(subjectOf(request, context)), context);
    return { message: `Saved as finding ${id}.` };
  },

  async export(request: ExportRequest, context: Context): Promise<Exported> {
    const { exportFinding } = await import('../export.js');
    const subject = subjectOf(request, context);
    const finding = certificateOf(subject);
    const { format, standalone } = request;
    const policy = typeof subject.source === 'string' ? undefined : subject.source.path;
    return { id: finding.id, content: await exportFinding(finding, { format, standalone, policy }) };
  },

  async sharpen(request: TaskRequest, context: Context): Promise<TaskResult> {
    const { source, target, reading } = subjectOf(request, context);
    const budget = { deadline: Date.now() + 1000 * SHARPEN_SECONDS };
    const work = INSTANCE_WORK.sharpen(
      { source, params: target.id.params, instance: instanceToJson(reading.instance), origin: 'sharpen', budget },
      ({ jobs }) => context.onProgress({ text: counted(jobs, 'job') }),
    );
    // Stopping ends the search, and what it has is still stored.
    const sharp = await withSmallTrigger(target, work);
    const stored = await keep(sharp, context).then(
      ({ id }) => `and saved as finding ${id}`,
      (error) => (error instanceof LockedOut ? 'but not saved, since the database is locked' : Promise.reject(error)),
    );
    const done = `${sharp.limit ? 'Sharpened to' : 'Stopped short of an exact limit at'} ${truncated(strengthOf(sharp), 6)}`;
    return {
      message: `${done} with ${counted(sharp.instance.jobs.length, 'job')}, ${stored}.`,
      draft: offerOf(sharp, request),
    };
  },

  async hunt(request: TaskRequest, context: Context): Promise<TaskResult> {
    const { startRun } = await import('../../runs/start.js');
    const { db, huntSeconds, signal, onNotice } = context;
    const subject = subjectOf(request, context);
    const { source, target, reading } = subject;
    const start = certificateOf(subject);
    // A run takes its starts from the database. This one is not pinned, so it goes when better ones come.
    await withDatabase(db, 'write', (open) => writing(open, context, () => saveFinding(open, start, false)), context);
    const { machines, jobs } = reading.instance;
    const hunt = startRun(
      'hunt',
      {
        params: target.id.params,
        machines,
        maxJobs: Math.max(jobs.length, firstMaxJobs({}, machines)),
        cold: true,
        rivals: [start.id],
        seconds: huntSeconds,
        // One core is left for the page.
        workers: Math.max(1, usableCores() - 1),
        db,
        signal,
        onNotice,
        onProgress({ exactRatio, candidates, seconds }) {
          const best = exactRatio === undefined ? '' : `best ${truncated(readBack(exactRatio), 6)}, `;
          context.onProgress({ text: `${best}${compact(candidates)} candidates`, share: seconds / huntSeconds });
        },
      },
      async () => source,
    );
    const { best, candidates, interrupted } = await withSmallTrigger(target, hunt);
    const effort = `${interrupted ? 'The hunt was stopped after' : 'The hunt tried'} ${compact(candidates)} candidates`;
    if (strengthOf(best).le(strengthOf(start))) return { message: `${effort}, and found nothing worse.` };
    return {
      message: `${effort}, and saved a worse instance as finding ${best.id}, with ${truncated(strengthOf(best), 6)}.`,
      draft: offerOf(best, request),
    };
  },
};

export type Work = typeof WORK;
