import { InputError, PolicyError, RunError } from '../core/errors.js';
import { certify } from '../core/findings/certify.js';
import { assignmentOf, type ExactNumber, type Finding, strengthOf } from '../core/findings/finding.js';
import { LIMITS } from '../core/limits.js';
import { instanceFromJson } from '../core/model/instance.js';
import { DEFAULT_BUDGET } from '../core/optimum/optimum.js';
import { muted } from '../core/policies/checks/printing.js';
import { describePolicy, type Target } from '../core/policies/target.js';
import type { PolicyOptions, SearchOptions } from '../runs/engine/options.js';
import { budgetOf } from '../runs/engine/planning.js';
import { isSearched } from '../runs/hunt/cells.js';
import { LEAST_RISE } from '../runs/hunt/convergence.js';
import type { HuntResult } from '../runs/hunt/result.js';
import { keep } from './instances.js';
import { list } from './lookup.js';
import { targetFor } from './policy.js';
import { start } from './runs.js';

/** The budget is for all of them, and is 10 s for each by default. */
export interface CompareOptions extends Omit<SearchOptions, keyof PolicyOptions> {
  policies: readonly (string | PolicyOptions)[];
  /** The default is 2. */
  machines?: number;
}

export interface CompareRow extends Pick<HuntResult, 'run' | 'best' | 'provedUpTo' | 'convergence' | 'ownScale'> {
  policy: Finding['policy'];
  /** Its ratio on the worst instance of each row, in their order. */
  ratios: ExactNumber[];
}

export interface CompareResult {
  /** The policies that were searched, the best first. */
  rows: CompareRow[];
  /** Those that the budget or a signal left too little for. They are not ranked. */
  unsearched: Finding['policy'][];
  interrupted: boolean;
}

const SECONDS_EACH = 10;
/** A short hunt on each finds bad instances. In the long one, each starts from those of all. */
const SHARES = [0.25, 0.75];
const RIVALS_EACH = 6;

/** Ranks several policies, or choices of parameters, by their worst cases. */
export async function compare(options: CompareOptions): Promise<CompareResult> {
  const { machines, signal, db } = options;
  const entries = (options.policies ?? []).map((entry) => (typeof entry === 'string' ? { policy: entry } : entry));
  const targets = await checkedTargets(entries);
  const { candidates, seconds = candidates ? undefined : SECONDS_EACH * entries.length } = budgetOf(options);
  const hunts: HuntResult[] = [];
  const rivals: string[][] = [];
  for (const share of SHARES.map((part) => part / entries.length)) {
    const budget = { seconds: seconds && seconds * share, candidates: candidates && Math.ceil(candidates * share) };
    for (const [place, entry] of entries.entries()) {
      if (signal?.aborted) break;
      const aim = { machines, stopAt: undefined, rivals: rivals.flat() };
      const hunt = await start('hunt', { ...options, ...entry, ...budget, ...aim }).catch((error) => {
        // A hunt that is stopped before its first result must not cost the others theirs.
        if (!signal?.aborted || !(error instanceof RunError) || error instanceof PolicyError) throw error;
      });
      if (!hunt) break;
      hunts[place] = joined(hunts[place], hunt);
      const { id, policy, instance } = hunts[place].best;
      const filter = { policy: entry.policy ?? policy.name, params: policy.params, machines: instance.machines };
      const others = options.cold ? [] : await list({ ...filter, limit: RIVALS_EACH, db });
      rivals[place] = [...new Set([id, ...others.map((finding) => finding.id)])];
    }
  }
  const searched = hunts.map((hunt, place) => ({ ...hunt, target: targets[place] })).filter(isSearched);
  const unsearched = targets.filter((target) => !searched.some((hunt) => hunt.target === target)).map(({ id }) => id);
  return { rows: await rowsOf(searched, options), unsearched, interrupted: signal?.aborted ?? false };
}

/** The later hunt may have been cut short before it had tried the earlier one's worst case. */
function joined(earlier: HuntResult | undefined, later: HuntResult): HuntResult {
  if (!earlier) return later;
  const worse = strengthOf(later.best).lt(strengthOf(earlier.best)) ? withWorst(later, earlier.best) : later;
  return { ...worse, candidates: earlier.candidates + later.candidates, ...(earlier.ownScale && { ownScale: true }) };
}

/** A hunt that has missed a clearly worse case has not settled. */
function withWorst<Hunt extends HuntResult>(hunt: Hunt, best: Finding): Hunt {
  const isMissed = strengthOf(best).sub(strengthOf(hunt.best)).toNumber() > LEAST_RISE;
  return { ...hunt, best, convergence: { ...hunt.convergence, settled: hunt.convergence.settled && !isMissed } };
}

async function checkedTargets(entries: readonly PolicyOptions[]): Promise<Target[]> {
  if (entries.length < 2 || entries.length > LIMITS.compared)
    throw new InputError(`compare takes 2 to ${LIMITS.compared} policies, such as --policy lpt --policy sleepy`);
  const targets = await Promise.all(entries.map((entry) => targetFor(entry)));
  const names = targets.map(({ id }) => describePolicy(id));
  const twice = names.find((name, place) => names.indexOf(name) < place);
  if (twice) throw new InputError(`${twice} is given twice; each --param belongs to the --policy before it`);
  return targets;
}

/** Tries each on the others' worst instances exactly, since a hunt rounds them, and that can break a tie. */
async function rowsOf(hunts: (HuntResult & { target: Target })[], options: CompareOptions): Promise<CompareRow[]> {
  const tried = (target: Target, { instance, optSchedule }: Finding): Finding => {
    const request = { ...DEFAULT_BUDGET, hint: assignmentOf(optSchedule) };
    return muted(() => certify(target, instanceFromJson(instance), 'compare', request));
  };
  const worstOf = (target: Target, { best }: HuntResult): Finding =>
    hunts
      .map((other) => tried(target, other.best))
      .reduce((worst, finding) => (strengthOf(worst).lt(strengthOf(finding)) ? finding : worst), best);
  const ranked = hunts
    .map((hunt) => withWorst(hunt, worstOf(hunt.target, hunt)))
    .sort((a, b) => strengthOf(a.best).compare(strengthOf(b.best)));
  for (const { best } of ranked) await keep(best, { ...options, signal: undefined });
  return ranked.map(({ target, best, run, provedUpTo, convergence, ownScale }) => ({
    policy: target.id,
    best,
    run,
    provedUpTo,
    convergence,
    ...(ownScale && { ownScale }),
    ratios: ranked.map((other) => tried(target, other.best).ratio),
  }));
}
