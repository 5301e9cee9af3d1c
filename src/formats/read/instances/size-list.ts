import type { Draft } from './draft.js';

/**
 * The layout of the P||Cmax benchmarks of França et al. and of Frangioni et al.: the numbers of machines and of jobs,
 * then the sizes. Returns undefined for any other text.
 */
export function sizeListDraft(text: string): Draft | undefined {
  if (!/^\s*[1-9]\d*\s+[1-9]\d*[ \t]*\n/.test(text.slice(0, 1000)) || /[^\d\s.]/.test(text)) return undefined;
  const lines = text.split('\n').map((line) => line.match(/\S+/g) ?? []);
  const [first, second, ...jobs] = lines.flatMap((sizes, index) =>
    sizes.map((size) => ({ release: '0', size, line: index + 1 })),
  );
  const widths = new Set(lines.slice(second.line).flatMap(({ length }) => length || []));
  const isTable = widths.size === 1 && (widths.has(2) || widths.has(3)) && jobs[0].line !== jobs[jobs.length - 1].line;
  // "2 1" above "0 1" is as likely a table of two jobs.
  const isPair = first.line === second.line && jobs.length === 2 && widths.has(2);
  if (isTable || isPair || ![first.size, second.size].includes(String(jobs.length))) return undefined;
  const machines = Number(second.size === String(jobs.length) ? first.size : second.size);
  return {
    machines,
    jobs: jobs.map(({ line, ...job }) => ({ ...job, place: `line ${line}` })),
    notes: [`the first two numbers were read as ${machines} machines and ${jobs.length} jobs, all released at 0`],
  };
}
