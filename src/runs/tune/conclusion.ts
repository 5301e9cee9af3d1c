import { type Finding, strengthOf, worstFirst } from '../../core/findings/finding.js';
import { instanceFromJson, instanceToJson } from '../../core/model/instance.js';
import { muted } from '../../core/policies/checks/printing.js';
import { runExactly } from '../../core/policies/exact-run.js';
import { makeTarget } from '../../core/policies/target.js';
import { instanceOf } from '../../engines/instance-search/genome.js';
import { type Proof, worstOf } from '../../engines/prover/proof.js';
import { saveFinding } from '../../store/findings.js';
import { saveProof } from '../../store/proofs.js';
import { clearCells, saveCell } from '../../store/runs.js';
import { STOPPED } from '../engine/clock.js';
import type { Run } from '../engine/work.js';
import { isSearched } from '../hunt/cells.js';
import { cellCovering, firstMaxJobs } from '../hunt/plan.js';
import { SHARPEN } from '../prove/tasks.js';
import { paramsAt, TOLERANCE, type TunePlan } from './plan.js';
import { isSame, type Point } from './range.js';
import type { Screened, Screening } from './screen.js';
import type { Verdict } from './screening.js';
import type { SetAside } from './set-aside.js';
import type { Choice } from './state.js';
import { JUDGE } from './tasks.js';

/** A choice may win only if its hunt was at least this share of the longest. The others just look good so far. */
const EARNEST = 1 / 3;
const LOOP_SECONDS = 10;

export interface Conclusion {
  winner: Choice;
  best: Finding;
  /** The winner's worst cases on the other numbers of machines. */
  others: Finding[];
  /** The worst cases one step away from the winner. */
  pins: Finding[];
}

/** Picks the winner among the choices that were attacked in earnest, and certifies what is claimed for it. */
export async function conclude(
  run: Run<TunePlan>,
  choices: readonly Choice[],
  screening: () => Screening,
  setAside: SetAside,
): Promise<Conclusion | undefined> {
  for (let left = choices.filter(isHuntedOnAll); ; ) {
    left = left.filter(({ point }) => !setAside.has(point));
    if (left.length === 0) return undefined;
    const longest = Math.max(...left.map(({ work }) => work));
    const finalists = left.filter(({ work }) => work >= EARNEST * longest);
    const input = { ...screening(), points: finalists.map(({ point }) => point) };
    const judging = run.runHere({ kind: JUDGE, policy: policyAt(run.plan, input.points[0]), input });
    const judged = await patiently(run, judging);
    if (judged === STOPPED) return undefined;
    setAside.add(judged);
    const verdicts = finalists.flatMap((choice) =>
      judged.verdicts
        .filter(({ winner }) => isSame(winner.point, choice.point))
        .map((verdict) => ({ choice, verdict, ratio: Math.max(choice.ratio, verdict.winner.ratio) })),
    );
    left = left.filter((choice) => !finalists.includes(choice) || verdicts.some((kept) => kept.choice === choice));
    const least = Math.min(...verdicts.map(({ ratio }) => ratio));
    const [leader] = verdicts
      .filter(({ ratio }) => ratio < least + TOLERANCE)
      .sort((a, b) => b.choice.work - a.choice.work);
    if (!leader || !survivesTriggers(run, leader.choice, setAside)) continue;
    const conclusion = await certified(run, leader.choice, leader.verdict, setAside);
    if (!setAside.has(leader.choice.point)) return conclusion;
  }
}

/** A run may stop before a choice's hunts have come back, or when they have only begun. */
export function isHuntedOnAll(choice: Choice): boolean {
  return choice.trials.length > 0 && choice.trials.every(isSearched);
}

/** The screen has run the triggers in floats, where a slip such as `<` between two times goes unseen. */
function survivesTriggers(run: Run<TunePlan>, { point }: Choice, setAside: SetAside): boolean {
  try {
    const target = makeTarget(run.program(), paramsAt(run.plan, point));
    for (const trigger of setAside.triggers) muted(() => runExactly(target, instanceFromJson(trigger)));
    return true;
  } catch (error) {
    setAside.addError(point, error);
    return false;
  }
}

function proofsOf(choice: Choice): Proof[] {
  return choice.trials.flatMap(({ proof }) => proof ?? []);
}

async function certified(
  run: Run<TunePlan>,
  winner: Choice,
  verdict: Verdict,
  setAside: SetAside,
): Promise<Conclusion | undefined> {
  const sharpened = async ({ point, worst }: Screened): Promise<Finding[]> => {
    if (!worst) return [];
    const input = { instance: instanceToJson(instanceOf(worst)), machineOf: worst.machineOf, origin: run.plan.kind };
    const deadline = run.clock.extendedBy(0).finishingDeadline;
    const finding = await patiently(
      run,
      run.runHere({ kind: SHARPEN, policy: policyAt(run.plan, point), input, deadline }),
    );
    return finding === STOPPED ? [] : [finding];
  };
  const findingsOf = async (cases: Screened[]): Promise<Finding[]> =>
    (await Promise.allSettled(cases.map(sharpened))).flatMap((outcome, place) => {
      if (outcome.status === 'fulfilled') return outcome.value;
      setAside.addError(cases[place].point, outcome.reason);
      return [];
    });
  const { trials } = winner;
  const cases = [...(verdict.winner.worstOnEach ?? []), ...trials.map(({ record }) => record)];
  const found = await findingsOf(cases.map((worst) => ({ ...verdict.winner, worst })));
  const ranked = [...found, ...proofsOf(winner).map(worstOf)].sort(worstFirst);
  const worstOnEach = ranked.filter(
    ({ instance }, place) => ranked.findIndex((other) => other.instance.machines === instance.machines) === place,
  );
  if (worstOnEach.length < trials.length) return undefined;
  const [best, ...others] = worstOnEach;
  const pins = await findingsOf(verdict.pins);
  return { winner, best, others, pins: pins.filter((pin) => strengthOf(best).lt(strengthOf(pin))) };
}

/** A loop takes seconds to show, here or in the run's last step, and that must not cost the run its result. */
function patiently<T>({ clock, plan }: Run<TunePlan>, work: Promise<T>): Promise<T | typeof STOPPED> {
  return clock.extendedBy(plan.policy.hash ? LOOP_SECONDS : 0).whileFinishing(work);
}

function policyAt(plan: TunePlan, point: Point): Finding['policy'] {
  return { ...plan.policy, params: paramsAt(plan, point) };
}

/** The winner has the run's first cells, one for each number of machines and the worst first. Its pins follow. */
export function saveConclusion({ db, id, plan }: Run<TunePlan>, { winner, best, others, pins }: Conclusion): void {
  clearCells(db, id);
  for (const [cell, finding] of [best, ...others, ...pins].entries()) {
    const { machines } = finding.instance;
    const trial = cell <= others.length ? winner.trials[cellCovering(plan, machines)] : undefined;
    const { candidates = 0, seconds = 0, maxJobs = firstMaxJobs(plan, machines) } = trial ?? {};
    const place = { cell, params: finding.policy.params, machines, maxJobs, zoom: 0 };
    saveFinding(db, finding, true);
    saveCell(db, id, { ...place, candidates, seconds, finding: finding.id });
  }
  for (const proof of proofsOf(winner)) saveProof(db, proof, true);
}
