// What the result of each command claims beyond the certificates in it, which have been verified by now.

import { demand } from '../../core/findings/false-claim.js';
import { type Finding, paramsKey, strengthOf } from '../../core/findings/finding.js';
import { instanceFromJson } from '../../core/model/instance.js';
import type { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { provenLowerBound, provenUpperBound } from '../../core/policies/bounds.js';
import { runExactly } from '../../core/policies/exact-run.js';
import { describePolicy, type PolicyId, type Target } from '../../core/policies/target.js';
import type { Bound } from '../../engines/game-rules/bound.js';
import { type Proof, proofOf } from '../../engines/prover/proof.js';
import { bestLooking, type SweepCell } from '../../runs/hunt/cells.js';
import type { Field } from '../read/field.js';
import { validated } from '../read/json.js';
import {
  checkExact,
  checkIs,
  countIn,
  exactIn,
  findingIn,
  isSamePolicy,
  isSameProgram,
  numberIn,
  tickIfSame,
} from './fields.js';

/** A `provedUpTo`: no instance of at most that many jobs exceeds `ratio`, or if `isStrict` reaches it. */
export interface Ceiling {
  field: Field;
  policy: PolicyId;
  machines: readonly number[];
  ratio: Exact;
  isStrict: boolean;
}

/** The library's own answers, for the claims that are checked by asking again. */
export interface Library {
  targetOf(policy: PolicyId): Promise<Target>;
  explain(finding: Finding): Promise<{ steps: ExplainedStep[]; leftover: unknown; lemmaApplies: boolean }>;
  formula(finding: Finding): Promise<Record<'limit' | 'conditions' | 'jobs', unknown>>;
}

type ExplainedStep = Record<'time' | 'action' | 'job' | 'victim' | 'when' | 'text' | 'reasons', unknown>;

type Command = 'compare' | 'sweep' | 'prove' | 'bound' | 'explain' | 'formula' | 'check' | 'tune' | 'hunt';

/** A file does not name the command that wrote it, so this is the one place that goes by its fields. */
function commandOf(result: Field): Command | undefined {
  if (result.has('rows')) return 'compare';
  if (result.has('cells')) return 'sweep';
  if (result.has('suprema') && result.has('best')) return 'prove';
  if (result.has('whole')) return 'bound';
  if (result.has('steps')) return 'explain';
  if (result.has('conditions')) return 'formula';
  if (result.has('verdict')) return 'check';
  if (result.has('best')) return result.has('pins') ? 'tune' : 'hunt';
  return undefined;
}

/** Throws `FalseClaim`, or returns the claims that take a proof. */
export async function checkResult(result: Field, library: Library): Promise<Ceiling[]> {
  checkDecimals(result);
  if (result.has('anyMachines') && commandOf(result) !== 'tune') {
    const best = commandOf(result) === 'sweep' ? result.at('best').at('best') : result.at('best');
    checkWorstOnEach(result.at('byMachines').items(), findingIn(best));
  }
  switch (commandOf(result)) {
    case 'hunt':
      return [ceilingOfBest(result)];
    case 'check':
      return checkCheck(result);
    case 'compare':
      return checkComparison(result.at('rows').items(), library);
    case 'tune':
      return checkTuning(result);
    case 'sweep':
      checkSweep(result);
      return [];
    case 'prove':
      checkProofResult(result);
      return [];
    case 'bound':
      checkBoundPair(result);
      return [];
    case 'explain':
      await checkExplanation(result, library);
      return [];
    case 'formula':
      await checkFormula(result, library);
      return [];
    case undefined:
      return [];
  }
}

/** Even a number that cannot be confirmed must agree with its own decimal. */
function checkDecimals(field: Field): void {
  if (field.has('formatVersion') && !field.has('best')) return;
  if (field.has('exact') && field.has('value')) numberIn(field);
  else for (const part of field.parts) checkDecimals(part);
}

function ceilingOfBest(result: Field): Ceiling {
  const best = findingIn(result.at('best'));
  const machines = [best.instance.machines];
  return { field: result.at('provedUpTo'), policy: best.policy, machines, ratio: strengthOf(best), isStrict: false };
}

/** The reader has checked that `complete` and `verdict` follow. */
function checkProofResult(result: Field): void {
  const best = findingIn(result.at('best'));
  const proof = result.value as Proof;
  const { machines, jobs } = best.instance;
  if (proof.provedUpTo === 0) checkIs(result, proofOf(best.policy, machines, []));
  demand(
    isSamePolicy(best.policy, proof.policy) && machines === proof.machines,
    `best is for ${describePolicy(best.policy)} on ${machines} machines, and the proof is not`,
  );
  const maxJobs = countIn(result.at('maxJobs'));
  demand(proof.provedUpTo <= maxJobs && jobs.length <= maxJobs, `its proof or its best has more jobs than maxJobs`);
  demand(
    proof.suprema.every(({ limit }) => readBack(limit.exact).le(strengthOf(best))),
    'best is not the worst instance that it met',
  );
  if (result.has('verdict')) checkExact(result.at('atMost'));
  for (const key of ['complete', 'maxJobs', 'verdict']) result.at(key).tick();
}

function checkCheck(result: Field): Ceiling[] {
  const best = findingIn(result.at('best'));
  const [{ policy }, strength, threshold] = [best, strengthOf(best), checkExact(result.at('threshold'))];
  checkIs(result.at('verdict'), threshold.le(strength) ? 'refuted' : 'not-refuted');
  checkExact(result.at('margin'), threshold.sub(strength));
  const searched = result.at('searched').items();
  const machines = searched.map((entry) => countIn(entry.at('machines')));
  const own = searched[machines.indexOf(best.instance.machines)];
  demand(own, `best has ${best.instance.machines} machines, which were not searched`);
  own.at('machines').tick();
  // Earlier releases did not write the scope.
  if (result.has('machines')) {
    const counts = new Set([...machines, ...result.at('unsearched').items().map(countIn)]);
    checkIs(result.at('machines'), result.has('anyMachines') ? 'any' : [...counts].sort((a, b) => a - b));
  }
  // The other counts have no witness here.
  checkExact(own.at('ratio'), strength);
  for (const entry of searched) demand(numberIn(entry.at('ratio')).le(strength), `${entry.path} is worse than best`);
  for (const theorem of result.at('theorems').parts) checkTheorem(theorem, policy, threshold, machines);
  for (const gap of result.at('gaps').parts) {
    const width = numberIn(gap.at('upper')).sub(numberIn(gap.at('lower')));
    demand(numberIn(gap.at('gap')).eq(width), `${gap.path}.gap is ${width}, the distance between its bounds`);
  }
  const claim = { policy, ratio: threshold, isStrict: true };
  return [
    { ...claim, field: result.at('provedUpTo'), machines },
    ...searched.map((entry, index) => ({ ...claim, field: entry.at('provedUpTo'), machines: [machines[index]] })),
  ];
}

/** A theorem counts as checked only if this release cites it too. */
function checkTheorem(theorem: Field, policy: PolicyId, threshold: Exact, searched: readonly number[]): void {
  const bound = numberIn(theorem.at('bound'));
  const staysBelow = bound.lt(threshold);
  demand(theorem.at('staysBelow').value === staysBelow, `${theorem.path}.staysBelow does not follow from its bound`);
  const machines = countIn(theorem.at('machines'));
  const known = (staysBelow ? provenUpperBound : provenLowerBound)(policy, machines);
  if (!known?.ratio.eq(bound) || !searched.includes(machines)) return;
  checkExact(theorem.at('bound'));
  tickIfSame(theorem.at('source'), known.source);
  for (const key of ['machines', 'staysBelow']) theorem.at(key).tick();
}

function checkSweep(result: Field): void {
  const given = result.at('threshold');
  const threshold = given.value ? checkExact(given) : undefined;
  if (!threshold) checkIs(given, null);
  const hasWinner = result.at('best').value !== null;
  const chosen = findingIn((hasWinner ? result.at('best') : result.at('cells').items()[0]).at('best'));
  const checkCell = (cell: Field): SweepCell => {
    const best = findingIn(cell.at('best'));
    const { policy, instance } = best;
    demand(isSameProgram(policy, chosen.policy), `${cell.path} is for another policy than best`);
    const refuted = threshold ? threshold.le(strengthOf(best)) : null;
    checkIs(cell, { params: policy.params, machines: instance.machines, refuted });
    return { ...(cell.value as SweepCell), params: policy.params, best };
  };
  const cells = result.at('cells').items().map(checkCell);
  // Without a winner, the result ranks nothing.
  if (!hasWinner) return;
  checkCell(result.at('best'));
  const rivals = cells.filter(({ params }) => paramsKey(params) === paramsKey(chosen.policy.params));
  demand(
    rivals.some(({ best }) => best.id === chosen.id) &&
      [rivals, cells].every((some) => strengthOf(bestLooking(some).best).eq(strengthOf(chosen))),
    'best is not the cell that looks best',
  );
}

/** Returns the numbers of machines. */
function checkWorstOnEach(entries: readonly Field[], best: Finding): number[] {
  const findings = entries.map((entry) => {
    const finding = findingIn(entry.at('best'));
    demand(isSamePolicy(finding.policy, best.policy), `${entry.path} is for another policy than best`);
    demand(strengthOf(finding).le(strengthOf(best)), `${entry.path} is worse than best`);
    checkIs(entry.at('machines'), finding.instance.machines);
    return finding;
  });
  const machines = findings.map(({ instance }) => instance.machines);
  demand(new Set(machines).size === machines.length, 'byMachines has a number of machines twice');
  demand(
    findings.some(({ id }) => id === best.id),
    'best is not in byMachines',
  );
  return machines;
}

function checkTuning(result: Field): Ceiling[] {
  const best = findingIn(result.at('best'));
  const entries = result.has('byMachines') ? result.at('byMachines').items() : undefined;
  const machines = entries ? checkWorstOnEach(entries, best) : [best.instance.machines];
  const { params } = best.policy;
  for (const [name, value] of Object.entries(params)) checkParam(result.at('params').at(name), value);
  for (const pin of result.at('pins').items()) {
    const finding = findingIn(pin.at('finding'));
    const name = String(pin.at('param').value);
    const moved = finding.policy.params[name];
    demand(
      Object.hasOwn(params, name) &&
        moved !== params[name] &&
        isSamePolicy(finding.policy, { ...best.policy, params: { ...params, [name]: moved } }),
      `the finding of ${pin.path} must differ from best in ${name} alone`,
    );
    demand(machines.includes(finding.instance.machines), `the finding of ${pin.path} is for other machines`);
    checkIs(pin, { param: name, side: readBack(moved).lt(readBack(params[name])) ? 'below' : 'above' });
    checkParam(pin.at('value'), moved);
    checkExact(pin.at('ratio'), strengthOf(finding));
  }
  return [{ ...ceilingOfBest(result), machines }, ...(entries ?? []).map(ceilingOfBest)];
}

function checkParam(field: Field, actual: string): void {
  demand(exactIn(field).eq(readBack(actual)), `${field.path} is ${actual} in its finding, not ${field.value}`);
  field.tick();
}

async function checkComparison(rows: Field[], library: Library): Promise<Ceiling[]> {
  const worst = rows.map((row) => findingIn(row.at('best')));
  for (const [place, row] of rows.entries()) {
    const [best, before = best] = [worst[place], worst[place - 1]];
    demand(best.instance.machines === before.instance.machines, `${row.path} is for other machines`);
    demand(strengthOf(before).le(strengthOf(best)), `${row.path} is better than the row before it`);
    checkIs(row.at('policy'), best.policy);
    const target = await library.targetOf(best.policy);
    const ratios = row.at('ratios').items();
    demand(ratios.length === rows.length, `${row.path}.ratios must have one entry for each row`);
    for (const [other, { instance, opt, optProven }] of worst.entries())
      if (optProven)
        checkExact(ratios[other], runExactly(target, instanceFromJson(instance)).makespan.div(readBack(opt.exact)));
  }
  return rows.map(ceilingOfBest);
}

function checkBoundPair(result: Field): void {
  const whole = result.at('whole');
  if (whole.value === null) {
    whole.tick();
    return;
  }
  const [a, b] = [result.at('best'), whole].map(({ value }) => validated<Bound>('bound', value).adversary.machines);
  demand(a === b, 'whole is for other machines than best');
}

async function checkExplanation(result: Field, library: Library): Promise<void> {
  const finding = findingIn(result.at('finding'));
  const { steps, leftover, lemmaApplies } = await library.explain(finding);
  const events = steps.map(({ time, action, job, victim }) => ({ time, action, job, victim }));
  checkIs(result, { steps: events, leftover, lemmaApplies });
  for (const [index, step] of result.at('steps').items().entries())
    for (const key of ['when', 'text', 'reasons'] as const) tickIfSame(step.at(key), steps[index][key]);
}

async function checkFormula(result: Field, library: Library): Promise<void> {
  const finding = findingIn(result.at('finding'));
  const { limit, conditions, jobs } = await library.formula(finding);
  checkIs(result, { limit, conditions, jobs });
}
