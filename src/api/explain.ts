import { type Affine, affineAt, type ExactNumber, exactNumber, type Finding } from '../core/findings/finding.js';
import { checkSearchable } from '../core/limits.js';
import { readBack } from '../core/numbers/parse.js';
import type { Target } from '../core/policies/target.js';
import { type Account, leftoverOf } from '../engines/explain/leftover.js';
import { narrate } from '../engines/explain/narrate.js';
import { isTight, type Reason, type StoryStep } from '../engines/explain/story.js';
import { PLAIN, spellAffine } from '../formats/text/notation.js';
import { actionText, reasonText } from '../formats/text/story-text.js';
import { type FindingInput, type FindingOptions, findingFor } from './instances.js';

export interface ExplainedStep {
  /** For a family, at its own ξ. `when` has ξ as a symbol. */
  time: ExactNumber;
  when: string;
  action: StoryStep['action'];
  /** Counted from 0. It is null where the step concerns no one job. */
  job: number | null;
  victim: number | null;
  text: string;
  /** `place` is the line of a user's file. */
  reasons: { text: string; tight: boolean; place?: string }[];
}

export interface Explanation {
  finding: Finding;
  steps: ExplainedStep[];
  leftover: Account<ExactNumber>[];
  /** Whether the run never idles while a job is pending. Only then does the Leftover Lemma claim `delta ≤ bound`. */
  lemmaApplies: boolean;
}

export function explainedSteps(
  target: Target,
  finding: Finding,
  arranged = (reasons: Reason[]): Reason[] => reasons,
): ExplainedStep[] {
  const at = (time: Affine): ExactNumber => exactNumber(affineAt(time, readBack(finding.family?.xi ?? '0')));
  return narrate(target, finding).steps.map(
    (step): ExplainedStep => ({
      time: at(step.time),
      when: spellAffine(PLAIN, step.time),
      action: step.action,
      job: step.job ?? null,
      victim: step.victim ?? null,
      text: actionText(PLAIN, [step]),
      reasons: arranged(step.reasons).map((reason) => ({
        text: reasonText(PLAIN, reason),
        tight: isTight(reason),
        place: reason.place,
      })),
    }),
  );
}

/** Says why the policy did what it did on a finding or an instance, and accounts for its time. */
export async function explain(input: FindingInput, options: FindingOptions = {}): Promise<Explanation> {
  const { target, finding } = await findingFor(input, options);
  checkSearchable('explaining', finding.instance.jobs);
  const steps = explainedSteps(target, finding);
  const { accounts, neverIdles } = leftoverOf(finding);
  const leftover = accounts.map(({ time, delta, waste, idle, bound }) => ({
    time: exactNumber(time),
    delta: exactNumber(delta),
    waste: exactNumber(waste),
    idle: exactNumber(idle),
    bound: exactNumber(bound),
  }));
  return { finding, steps, leftover, lemmaApplies: neverIdles };
}
