import { readBack } from '../../core/numbers/parse.js';
import type { Tuned } from '../../runs/tune/result.js';
import { truncated } from './notation.js';

export const PIN_HEADINGS = ['parameter', 'moved to', 'worst found', 'jobs', 'finding'];

export function pinRows({ pins }: Tuned): string[][] {
  return pins.map(({ param, side, value, ratio, finding }) => [
    `${param}, ${side === 'below' ? 'lower' : 'higher'}`,
    value,
    truncated(readBack(ratio.exact), 6),
    String(finding.instance.jobs.length),
    finding.id,
  ]);
}
