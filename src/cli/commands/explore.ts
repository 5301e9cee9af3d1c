import { once } from 'node:events';
import type { Command } from 'commander';
import { define, FILE_FLAGS, type FlagsWith, optionsOf } from '../flags.js';
import { print } from '../output.js';
import { stopSignal } from '../running.js';
import { parseSeconds, parseWhole } from '../values.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'explore [file|id]',
    summary: 'drag the jobs of an instance in your browser, and see the ratio move',
    flags: ['policy', 'param', ...FILE_FLAGS],
    examples: ['explore', 'explore 3fa9c2', 'explore instance.json --policy ./my-rule.ts'],
  })
    .option('--time <time>', 'of a hunt from the page (default: 5s)', parseSeconds)
    .option('--port <n>', 'on 127.0.0.1 (default: the one it had last time, if that is free)', parseWhole)
    .action(async (input: string | undefined, flags: FlagsWith<{ port?: number }>) => {
      const { serve } = await import('../../api/explore/server.js');
      const { url, source, close } = await serve(input, optionsOf(flags));
      const signal = stopSignal();
      await print(flags, { url }, () => `${url}\nOpen this address to explore ${source}.\nCtrl-C ends it.`);
      if (!signal.aborted) await once(signal, 'abort');
      await close();
    });
}
