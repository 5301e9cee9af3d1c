// What a search on any number of machines found on each count.
import { strengthOf } from '../core/findings/finding.js';
import { columns } from '../formats/text/columns.js';
import { counted, truncated } from '../formats/text/notation.js';
import type { Screen } from '../formats/text/wrap.js';
import type { ByMachines } from '../runs/hunt/by-machines.js';

export function extentText({ anyMachines }: ByMachines): string | undefined {
  if (!anyMachines) return undefined;
  const reach = `The search came as far as ${counted(anyMachines.reached, 'machine')}`;
  return anyMachines.rising
    ? `${reach}, and the worst case needs over half of them, so the ratio may be STILL RISING.`
    : `${reach}, and the larger half of those counts gave nothing worse.`;
}

export function byMachinesTable({ anyMachines, byMachines = [] }: ByMachines, { width }: Screen): string | undefined {
  const rows = [
    ['machines', ...byMachines.map(({ machines }) => String(machines))],
    ['worst found', ...byMachines.map(({ best }) => truncated(strengthOf(best), 4))],
  ];
  return anyMachines && columns(rows, width, '  ');
}
