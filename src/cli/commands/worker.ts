import type { Command } from 'commander';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { print } from '../output.js';
import { redisUrl, stopSignal } from '../running.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'worker',
    summary: "lend this machine's cores to runs started with the same --redis",
    flags: ['redis', 'policies', 'workers', 'json'],
    examples: ['worker --redis redis://localhost:6379', 'worker --redis redis://localhost:6379 --policy ./my-rule.ts'],
  }).action(async (flags: FlagsWith<{ policy?: string[] }>) => {
    const signal = stopSignal();
    const redis = redisUrl({ redis: flags.redis || true }) as string;
    const { worker } = await import('../../api/worker.js');
    const result = await worker({ ...optionsOf(flags), redis, policies: flags.policy, signal });
    await print({ json: flags.json }, result, () => `Ran ${result.epochs} tasks.`);
  });
}
