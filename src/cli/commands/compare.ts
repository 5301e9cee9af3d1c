import { type Command, InvalidArgumentError } from 'commander';
import { define, type Flags, SEARCH_FLAGS } from '../flags.js';
import { print } from '../output.js';
import { supervised } from '../running.js';
import { collectParam } from '../values.js';

export function addCommand(program: Command): void {
  // The order of the two flags matters, which commander does not keep.
  const entries: { policy: string; params?: Record<string, string> }[] = [];
  const addParam = (text: string): void => {
    const last = entries.at(-1);
    if (!last) throw new InvalidArgumentError('Give it after the --policy that it belongs to.');
    last.params = collectParam(text, last.params);
  };
  define(program, {
    usage: 'compare',
    summary: "rank several policies, each tried on the others' bad instances (default: 2 machines, 10 s each)",
    flags: ['machines', ...SEARCH_FLAGS],
    examples: [
      'compare lpt sleepy lpt-restart ./my-rule.ts',
      'compare lpt-restart --policy lpt-restart --param alpha=0.23 -m 3',
    ],
  })
    .argument('[policies...]', 'names or paths, with their default parameters')
    .option('--policy <name|path>', 'one more (repeatable)', (policy) => void entries.push({ policy }))
    .option('--param <name=value>', 'for the --policy before it (repeatable)', addParam)
    .action(async (names: string[], { policy: _, param: __, ...flags }: Flags) => {
      const result = await supervised(flags, async (options) => {
        const { compare } = await import('../../api/compare.js');
        return compare({ ...options, policies: [...names, ...entries] });
      });
      await print(flags, result, async (view) => (await import('../compare-text.js')).compareText(result, view));
    });
}
