import { at, InputError } from '../core/errors.js';
import { certify } from '../core/findings/certify.js';
import type { Finding } from '../core/findings/finding.js';
import { LIMITS, wholeNumber } from '../core/limits.js';
import { instanceToJson, parseInstance, parseQuantity } from '../core/model/instance.js';
import { DEFAULT_BUDGET } from '../core/optimum/optimum.js';
import type { Target } from '../core/policies/target.js';
import {
  build,
  constructionNamed,
  DEFAULT_JOBS,
  DEFAULT_XI,
  dimensionsFor,
  isMadeFor,
  MOST_JOBS,
} from '../engines/catalog/build.js';
import { CONSTRUCTIONS, type Construction, type Dimensions } from '../engines/catalog/constructions.js';
import { type Duel, playDuel } from '../engines/catalog/duel.js';
import { type Play, playAdversary } from '../engines/catalog/play.js';
import type { DatabaseOptions, NoticeOptions, PolicyOptions } from '../runs/engine/options.js';
import { type AdversaryOptions, type AdversarySource, checkerDeadline, loadAdversary } from './adversary-source.js';
import { keep } from './instances.js';
import { targetFor } from './policy.js';

export interface CatalogOptions extends PolicyOptions, DatabaseOptions, NoticeOptions {
  machines?: number;
  /** For `candidate-5`, the one construction whose number of jobs is free. */
  jobs?: number;
  xi?: string | number;
}

export interface CatalogEntry {
  name: string;
  summary: string;
  /** The policy that it was made for, and the parameters and machines for which it is valid. */
  policy: string;
  validParams: string | null;
  validMachines: string;
}

/** Lists the constructions. */
export function catalog(): CatalogEntry[] {
  return CONSTRUCTIONS.map(({ name, summary, policy, paramRange, machineRange }) => ({
    name,
    summary,
    policy,
    validParams: paramRange ?? null,
    validMachines: machineRange,
  }));
}

async function prepare(
  construction: Construction,
  options: CatalogOptions,
): Promise<{ target: Target; dimensions: Dimensions }> {
  const { machines = construction.defaultMachines, jobs = DEFAULT_JOBS, xi } = options;
  const target = await targetFor(options, { name: construction.policy, params: construction.params });
  const m = wholeNumber('machines', machines, 1, LIMITS.machines);
  const n = wholeNumber('jobs', jobs, 1, MOST_JOBS);
  return {
    target,
    dimensions: dimensionsFor(
      construction,
      target,
      m,
      n,
      xi === undefined ? DEFAULT_XI : at('xi', () => parseQuantity(xi)),
    ),
  };
}

/** Builds one construction, evaluates it, by default against the policy that it was made for, and stores it. */
export async function construct(name: string, options: CatalogOptions = {}): Promise<Finding> {
  const construction = constructionNamed(name);
  if (options.jobs !== undefined && !construction.takesJobCount) {
    throw new InputError(`the number of jobs of ${name} follows from -m; only candidate-5 takes --jobs`);
  }
  const { target, dimensions } = await prepare(construction, options);
  const built = at(name, () => build(construction, dimensions));
  // Read back, so that a construction is held to the same limits as any other input.
  const instance = at(name, () => parseInstance(instanceToJson(built)));
  if (!isMadeFor(construction, target))
    options.onNotice?.(`${name} was made for ${construction.policy}, so its ratio may be lower here`);
  else if (construction.bites?.(target.params) === false) {
    options.onNotice?.(
      `these parameters are outside the valid range of ${name} (${construction.paramRange}), so its ratio may be lower`,
    );
  }
  return keep(certify(target, instance, `catalog:${name}`, { ...DEFAULT_BUDGET, hint: built.hint }), options);
}

/** Does so for each construction that is valid for the machines given. */
export async function constructAll(options: CatalogOptions = {}): Promise<Finding[]> {
  if (options.policy === undefined && Object.keys(options.params ?? {}).length > 0) {
    throw new InputError('the constructions are for different policies, so --all takes --param only with --policy');
  }
  const findings: Finding[] = [];
  for (const construction of CONSTRUCTIONS) {
    const { name, takesJobCount, machineRange } = construction;
    const own = { ...options, jobs: takesJobCount ? options.jobs : undefined };
    if (construction.fits((await prepare(construction, own)).dimensions)) findings.push(await construct(name, own));
    else options.onNotice?.(`skipped ${name}, which is valid for ${machineRange}`);
  }
  return findings;
}

export interface DuelOptions extends PolicyOptions, AdversaryOptions {
  adversary: AdversarySource;
}

/** Plays any adversary against a policy, and stores the result. */
export function duel(options: DuelOptions): Promise<Play>;
/** Plays the adaptive √1.5 adversary against a policy on two machines, and stores the result. */
export function duel(options?: PolicyOptions & DatabaseOptions): Promise<Duel>;
export async function duel(options: Partial<DuelOptions> = {}): Promise<Duel | Play> {
  if (options.adversary === undefined) return keepDuel(playDuel(await targetFor(options)), options);
  const { adversary } = await loadAdversary(options.adversary, options);
  return keepDuel(playAdversary(await targetFor(options), adversary, checkerDeadline(options)), options);
}

async function keepDuel<Result extends Duel | Play>(result: Result, options: DatabaseOptions): Promise<Result> {
  const { duel: _, ...finding } = result;
  await keep(finding, options);
  return result;
}
