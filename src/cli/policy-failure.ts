import { createHash } from 'node:crypto';
import { dirname, join } from 'node:path';
import type { PolicyError } from '../core/errors.js';
import { instanceFromJson, instanceToJson } from '../core/model/instance.js';
import { BUILT_IN } from '../core/policies/built-in/registry.js';
import { OptimumOutOfReach } from '../core/policies/exact-run.js';
import { smallTrigger } from '../core/policies/small-trigger.js';
import { makeTarget } from '../core/policies/target.js';
import { loadedProgram, programFrom } from '../core/policies/user-program.js';
import { writeOutput } from '../formats/text/file.js';
import { shellWord } from './output.js';

/** Saves a small instance on which the policy fails, and returns the words that say how to see it. */
export function savedTrigger(failure: PolicyError, database: string | undefined): string | undefined {
  const { policy } = failure;
  if (!policy || !failure.instance) return undefined;
  // The failure may have come through Redis, so it can only choose among the policies that the user gave.
  const program = policy.hash ? loadedProgram(policy.hash) : BUILT_IN.has(policy.name) && programFrom(policy.name);
  if (!program) return undefined;
  const given = instanceFromJson(failure.instance);
  const small =
    failure instanceof OptimumOutOfReach ? given : smallTrigger(makeTarget(program, policy.params), given, failure);
  const trigger = { policy, ...instanceToJson(small ?? given) };
  const json = `${JSON.stringify(trigger, null, 2)}\n`;
  const name = `policy-failure-${createHash('sha256').update(json).digest('hex').slice(0, 8)}.json`;
  const path = join(database === undefined ? 'results' : dirname(database), name);
  try {
    writeOutput(path, json);
  } catch {
    return `The instance that triggered it: ${JSON.stringify(trigger)}`;
  }
  const params = Object.entries(policy.params).flatMap((entry) => ['--param', entry.join('=')]);
  const command = ['adversary', 'eval', path, '--policy', program.path ?? program.name, ...params].map(shellWord);
  const replay = small
    ? `this shows the failure:\n  ${command.join(' ')}`
    : 'it does not fail when it is run alone, in exact arithmetic.';
  return `The instance that triggered it is saved in ${path}; ${replay}`;
}
