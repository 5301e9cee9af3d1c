// The work behind `eval`, `opt`, `sharpen`, `simplify` and a proof's log, as functions of plain data, so that it can also
// be done on a thread.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { partWayTo } from '../core/deadline.js';
import { certify } from '../core/findings/certify.js';
import { type ExactNumber, exactNumber, type Finding, scheduleToJson } from '../core/findings/finding.js';
import { type InstanceJson, instanceFromJson, type Stint } from '../core/model/instance.js';
import { readBack } from '../core/numbers/parse.js';
import { DEFAULT_BUDGET, solveOptimum } from '../core/optimum/optimum.js';
import type { Budget } from '../core/optimum/whole.js';
import { makeTarget } from '../core/policies/target.js';
import { type ProgramSource, programFrom } from '../core/policies/user-program.js';
import type { SharpenProgress } from '../engines/sharpen/sharpen.js';

export interface OptimumResult {
  /** An upper bound unless `optProven`. */
  opt: ExactNumber;
  lowerBound: ExactNumber;
  optProven: boolean;
  optSchedule: Stint<string>[];
}

interface InstanceToSolve {
  instance: InstanceJson;
  budget: Budget;
}

interface PolicyAndInstance extends InstanceToSolve {
  source: ProgramSource;
  params: Record<string, string>;
  origin: string;
  hint?: number[];
  dropsMachines?: boolean;
}

interface FindingToSimplify {
  source: ProgramSource;
  finding: Finding;
  goal: string;
  dropsMachines: boolean;
  deadline: number;
}

interface LogToWrite {
  module: string;
  claim: { machines: number; jobs: number; ratio: string };
  folder: string;
}

export const INSTANCE_WORK = {
  /** `open` says why a branch could not be closed. */
  async proofLog({ module, claim, folder }: LogToWrite): Promise<{ bytes: number; open?: string }> {
    const { OpenBranch, writeLog } = await import('../engines/prover/log-writer.js');
    let [parts, bytes] = [0, 0];
    try {
      writeLog(module, claim, (lines) => {
        const packed = gzipSync(`${lines.join('\n')}\n`);
        writeFileSync(join(folder, `log-${claim.jobs}-${String(++parts).padStart(5, '0')}.gz`), packed);
        bytes += packed.length;
      });
      return { bytes };
    } catch (error) {
      if (error instanceof OpenBranch) return { bytes, open: error.message };
      throw error;
    }
  },

  optimum({ instance, budget }: InstanceToSolve): OptimumResult {
    const { makespan, lowerBound, proven, schedule } = solveOptimum(instanceFromJson(instance), budget);
    return {
      opt: exactNumber(makespan),
      lowerBound: exactNumber(lowerBound),
      optProven: proven,
      optSchedule: scheduleToJson(schedule),
    };
  },

  evaluate({ source, params, instance, origin, budget }: PolicyAndInstance): Finding {
    return certify(makeTarget(programFrom(source), params), instanceFromJson(instance), origin, budget);
  },

  async sharpen(attack: PolicyAndInstance, onProgress?: (progress: SharpenProgress) => void): Promise<Finding> {
    const { source, params, instance, origin, hint, dropsMachines } = attack;
    const { deadline = Number.POSITIVE_INFINITY } = attack.budget;
    const { sharpenFinding } = await import('../engines/sharpen/sharpen.js');
    const target = makeTarget(programFrom(source), params);
    const request = { ...DEFAULT_BUDGET, deadline: partWayTo(deadline, 1 / 4), hint };
    return sharpenFinding(target, certify(target, instanceFromJson(instance), origin, request), deadline, {
      onProgress,
      dropsMachines,
    });
  },

  async simplify(
    request: FindingToSimplify,
    onProgress?: (progress: SharpenProgress) => void,
  ): Promise<Finding | undefined> {
    const { source, finding, goal } = request;
    const { simplest } = await import('../engines/simplify/simplify.js');
    const target = makeTarget(programFrom(source), finding.policy.params);
    return simplest(target, finding, { ...request, goal: readBack(goal), onProgress });
  },
};

export type InstanceWork = typeof INSTANCE_WORK;
