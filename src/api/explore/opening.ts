import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../core/errors.js';
import type { Finding } from '../../core/findings/finding.js';
import { checkSearchable, LIMITS, wholeNumber } from '../../core/limits.js';
import { type InstanceJson, instanceToJson, parseQuantity } from '../../core/model/instance.js';
import { DEFAULT_POLICY } from '../../core/policies/built-in/registry.js';
import type { PolicyId, Target } from '../../core/policies/target.js';
import { wellFormed } from '../../formats/read/certificate.js';
import { withDatabase } from '../../store/database.js';
import { listFindings } from '../../store/findings.js';
import { type FindingOptions, load } from '../instances.js';
import { targetFor } from '../policy.js';
import { draftOf, read } from './draft.js';
import type { Draft } from './protocol.js';
import { checkedDraft } from './requests.js';

export interface Opening {
  draft: Draft;
  source: string;
  /** The name of a built-in policy, or the path that the owner gave. */
  policy: string;
}

interface Origin {
  instance: InstanceJson;
  source: string;
  recorded?: PolicyId;
  family?: Finding['family'];
}

/** What the page shows first. Only the jobs and the parameters are taken over: every result is computed afresh. */
export async function openingOf(input: string | undefined, options: FindingOptions): Promise<Opening> {
  const { instance, source, recorded, family } = await (input === undefined ? worst(options) : named(input, options));
  checkSearchable('exploring', instance.jobs);
  wholeNumber('machines', instance.machines, 1, LIMITS.searchMachines);
  const target = await targetFor(options, recorded);
  const params = chosenParams(target, options);
  const withXi = family && spellingOut(instance, () => draftOf(instance, params, family));
  const draft = checkedDraft(withXi ?? draftOf(instance, params));
  // Numbers that the page would refuse are refused here.
  read(draft);
  return { draft, source, policy: options.policy ?? target.id.name };
}

/** A file's family is not verified, so it is used only if it gives the file's own instance. */
function spellingOut(instance: InstanceJson, drafted: () => Draft): Draft | undefined {
  try {
    const draft = drafted();
    return isDeepStrictEqual(instanceToJson(read(draft).instance), instance) ? draft : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function chosenParams({ id, params, policy }: Target, { params: given = {} }: FindingOptions): Draft['params'] {
  const isChosen = (name: string): boolean =>
    Object.hasOwn(given, name) || !params[name].eq(parseQuantity(policy.params?.[name].default ?? 0));
  return Object.fromEntries(Object.entries(id.params).filter(([name]) => isChosen(name)));
}

async function named(input: string, options: FindingOptions): Promise<Origin> {
  const { instance, policy, stored, certificate } = await load(input, options);
  const finding = stored ?? (certificate ? (wellFormed(certificate).value as Finding) : undefined);
  const source = stored ? `finding ${stored.id}` : input === '-' ? 'standard input' : basename(input);
  return { instance: instanceToJson(instance), source, recorded: policy, family: finding?.family };
}

/** A user's file changes often, so the findings of its earlier versions come second. */
async function worst(options: FindingOptions): Promise<Origin> {
  const { machines, policy = DEFAULT_POLICY, db } = options;
  const { name, hash, params } = (await targetFor({ ...options, policy })).id;
  const filter = {
    params: Object.fromEntries(Object.keys(options.params ?? {}).map((key) => [key, params[key]])),
    machines,
    maxJobs: LIMITS.searchJobs,
    limit: 1,
  };
  const versions = hash ? [{ hash }, { policy: name }] : [{ policy: name, hash: '' }];
  const [finding] = await withDatabase(db, 'read', (open) =>
    versions.flatMap((version) => listFindings(open, { ...filter, ...version })),
  );
  if (!finding) return { instance: example(machines), source: 'a small example' };
  const { id, instance, family, policy: recorded } = finding;
  const whose = recorded.hash === hash ? '' : ' for an earlier version';
  return { instance, family, recorded, source: `finding ${id}, the worst stored${whose}` };
}

/** For the default policy, its last job arrives exactly when a restart stops paying. */
function example(machines = 2): InstanceJson {
  const length = wholeNumber('machines', machines, 1, LIMITS.searchMachines);
  const first = Array.from({ length }, () => ({ release: '0', size: '1/2' }));
  return { machines, jobs: [...first, { release: '1/6', size: '5/6' }] };
}
