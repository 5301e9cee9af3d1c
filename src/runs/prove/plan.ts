import { type Finding, strengthOf } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import type { RunPlan } from '../../store/runs.js';

export interface ProofPlan extends RunPlan {
  kind: 'prove';
  maxJobs: number;
  /** The claim to decide: that no instance exceeds this. */
  atMost?: string;
}

export function isRefuted({ atMost }: ProofPlan, worst: Finding | undefined): boolean {
  return atMost !== undefined && worst !== undefined && readBack(atMost).lt(strengthOf(worst));
}
