import { InputError } from '../core/errors.js';
import type { Finding } from '../core/findings/finding.js';
import { checkedSeconds } from '../core/limits.js';
import { Untraceable } from '../core/linear/untraceable.js';
import { mapJobs } from '../core/model/instance.js';
import { TIMED_OUT, withinTime } from '../core/policies/checks/watchdog.js';
import type { Target } from '../core/policies/target.js';
import { type Formula, formulaOf, PATIENCE_SECONDS } from '../engines/explain/formula.js';
import { plainAlgebra, spellCondition, spellFraction } from '../formats/text/formula-text.js';
import { type FindingInput, type FindingOptions, findingFor } from './instances.js';

const MOST_JOBS = 80;
const SECONDS = 60;

/** Each formula is in the parameters' names, with whole numbers, `+ - * / ^` and brackets. */
export interface FormulaResult {
  finding: Finding;
  /** Wherever all the conditions hold, the competitive ratio is at least this. */
  limit: string;
  /** Inequalities, with `<`, `<=`, `>` or `>=`. The policy's own ranges come first. */
  conditions: string[];
  /** In order of arrival. Each number is `base + slope · ξ`, for every small enough ξ > 0. */
  jobs: Record<'release' | 'size', { base: string; slope: string }>[];
}

export function checkedFormula(target: Target, finding: Finding, seconds?: number): Formula {
  const refusal = (reason: string): InputError => new InputError(`finding ${finding.id} has no formula: ${reason}`);
  if (!finding.limit) throw refusal(`it is not sharpened; run "adversary sharpen" on it first`);
  if (finding.instance.jobs.length > MOST_JOBS)
    throw refusal(`it would be too long to print, with more than ${MOST_JOBS} jobs; simplify it first`);
  try {
    const limit = Math.min(PATIENCE_SECONDS, checkedSeconds(seconds) ?? SECONDS);
    const found = withinTime(limit, () => formulaOf(target, finding));
    if (found !== TIMED_OUT) return found;
    throw new InputError(
      `the formula of finding ${finding.id} was not ready after ${limit} s; give it more with --time`,
    );
  } catch (error) {
    throw error instanceof Untraceable ? refusal(error.message) : error;
  }
}

/** A sharpened finding's jobs and limit as rational functions of the parameters, with the conditions for them. */
export async function formula(input: FindingInput, options: FindingOptions = {}): Promise<FormulaResult> {
  const { target, finding } = await findingFor(input, { ...options, seconds: undefined });
  const { names, limit, ranges, conditions, jobs } = checkedFormula(target, finding, options.seconds);
  const algebra = plainAlgebra(names);
  return {
    finding,
    limit: spellFraction(algebra, limit),
    conditions: [...ranges, ...conditions].map((condition) => spellCondition(algebra, condition)),
    jobs: mapJobs(jobs, ({ base, slope }) => ({ base: spellFraction(algebra, base), slope: String(slope) })),
  };
}
