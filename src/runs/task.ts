import { InputError, messageOf, PolicyError, RunError } from '../errors.js';
import type { Finding } from '../findings/finding.js';
import type { InstanceJson } from '../model/instance.js';
import type { PolicyId } from '../policies/target.js';
import type { ProgramSource } from '../policies/user-program.js';
import type { Epoch, EpochResult } from '../search/epoch.js';

/** An epoch names its policy but holds no code, so it can travel anywhere. */
export interface EpochTask {
  policy: PolicyId;
  epoch: Epoch;
}

export interface SharpenTask {
  policy: PolicyId;
  instance: InstanceJson;
  machineOf: number[];
  origin: string;
  deadline?: number;
}

/** Runs epochs somewhere: on this machine's threads, or through Redis. */
export interface Executor {
  runEpoch(task: EpochTask): Promise<EpochResult>;
  /** Gives up on the epochs under way. Their results, if they come, mean nothing. */
  abandon(): void;
  close(): Promise<void>;
}

export type ThreadTask = { source: ProgramSource; cancelled: Int32Array } & (EpochTask | SharpenTask);
export type ThreadResult = EpochResult | Finding;

/** A result or an error as plain data, since neither threads nor Redis keep an error's class. */
export type Answer<T> = { result: T } | { error: Pick<PolicyError, 'name' | 'message' | 'instance' | 'policy'> };

export async function answerOf<T>(work: () => Promise<T>): Promise<Answer<T>> {
  try {
    return { result: await work() };
  } catch (error) {
    const name = error instanceof Error ? error.name : 'Error';
    const { instance, policy } = (error ?? {}) as PolicyError;
    return { error: { name, message: messageOf(error), instance, policy } };
  }
}

export function resultOf<T>(answered: Answer<T>): T {
  if ('result' in answered) return answered.result;
  const { name, message, instance, policy } = answered.error;
  if (name === 'PolicyError') throw Object.assign(new PolicyError(message), { instance, policy });
  throw name === 'InputError' ? new InputError(message) : new RunError(message);
}
