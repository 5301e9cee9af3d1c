import type { Command } from 'commander';
import { define, FILE_FLAGS, type FlagsWith, optionsOf } from '../flags.js';
import { liveLine, note } from '../output.js';
import { stopSignal } from '../running.js';
import { exportStep } from '../steps.js';

const LOG_MILLISECONDS = 1000;

function progressPrinter(verbose = false): (progress: { jobs: number; ratio: number }) => void {
  let loggedAt = performance.now();
  return ({ jobs, ratio }) => {
    const line = `sharpening: ${jobs} jobs, ratio about ${ratio.toFixed(6)}; Ctrl-C keeps the best so far`;
    if (process.stderr.isTTY) liveLine(line);
    else if (verbose && performance.now() > loggedAt + LOG_MILLISECONDS) {
      loggedAt = performance.now();
      note(line);
    }
  };
}

export function addCommand(program: Command): void {
  define(program, {
    usage: 'sharpen <file|id>',
    summary: 'shrink an instance, find its exact limit, and store it (default: at most 10 s)',
    flags: ['policy', 'param', 'time', ...FILE_FLAGS.map((flag) => (flag === 'machines' ? 'machinesOrAny' : flag))],
    examples: ['sharpen noisy.json --policy lpt-restart', 'sharpen 3fa9c2', 'sharpen 3fa9c2 -m any'],
  }).action(async (input: string, flags: FlagsWith<{ machines?: number | 'any' }>) => {
    const { sharpen } = await import('../../api/instances.js');
    const { printFinding } = await import('../found-text.js');
    const onProgress = progressPrinter(flags.verbose);
    const finding = await sharpen(input, { ...optionsOf(flags), signal: stopSignal(), onProgress });
    await printFinding(flags, finding, exportStep(finding.id, flags));
  });
}
