import { InvalidArgumentError } from 'commander';
import { LIMITS } from '../core/limits.js';

const SECONDS_IN: Record<string, number> = { ms: 0.001, s: 1, sec: 1, m: 60, min: 60, h: 3600, d: 86_400 };
const POINTS_IN: Record<string, number> = { '': 1, pt: 1, in: 72.27, cm: 72.27 / 2.54, mm: 72.27 / 25.4 };
const MULTIPLES: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9 };

export function parseWhole(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number.');
}

export function parseCount(text: string): number {
  const [, digits, suffix] = /^(\d+(?:\.\d+)?(?:e\d+)?)([kmg]?)$/.exec(text.toLowerCase().replaceAll('_', '')) ?? [];
  if (digits === undefined) throw new InvalidArgumentError('Give a count such as 500000, 2e6 or 20M.');
  return Number((Number(digits) * MULTIPLES[suffix]).toPrecision(15));
}

export function parseSeconds(text: string): number {
  const spelled = /^\d*\.?\d+$/.test(text) ? `${text}s` : text.toLowerCase().replaceAll(' ', '');
  const parts = [...spelled.matchAll(/(\d*\.?\d+)(ms|sec|s|min|m|h|d)/gy)];
  if (spelled === '' || parts.map(([part]) => part).join('') !== spelled)
    throw new InvalidArgumentError('Give a time such as 30s, 5m, 8h or 1h30m.');
  return parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * SECONDS_IN[unit], 0);
}

/** In TeX's points. */
export function parseLength(text: string): number {
  const [, amount, unit] = /^(\d*\.?\d+)\s*(pt|mm|cm|in|)$/.exec(text.toLowerCase()) ?? [];
  if (amount === undefined) throw new InvalidArgumentError('Give a length such as 345pt, 12cm or 3in.');
  return Math.floor(Number(amount) * POINTS_IN[unit]);
}

export function parseMachinesOrAny(text: string): number | 'any' {
  if (text === 'any') return text;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number, or any.');
}

export function parseMachineList(text: string): number[] | 'any' {
  if (text === 'any') return text;
  return text.split(',').flatMap((part) => {
    const [, first, last = first] = /^\s*(\d{1,6})(?:(?:\.\.|-)(\d{1,6}))?\s*$/.exec(part) ?? [];
    const length = Number(last) - Number(first) + 1;
    if (length >= 1 && length <= LIMITS.searchMachines)
      return Array.from({ length }, (_, index) => Number(first) + index);
    throw new InvalidArgumentError(
      `Give a number, a range such as 2..6, or a list such as 2,4,8, from 1 to ${LIMITS.searchMachines}; or any.`,
    );
  });
}

export function collectParam(text: string, known: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^\s*([^=\s]+)\s*=(.+)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Write NAME=VALUE, such as alpha=0.2.');
  if (Object.hasOwn(known, name)) throw new InvalidArgumentError(`${name} is given twice.`);
  return { ...known, [name]: value };
}

export function collect(text: string, known: string[] = []): string[] {
  return [...known, text];
}
