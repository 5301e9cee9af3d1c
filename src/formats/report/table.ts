import { escapeMarkup as text } from '../write/escape.js';

export function table(head: readonly string[], rows: readonly string[]): string {
  const header = head.length
    ? `<thead><tr>${head.map((name) => `<th scope="col">${name}</th>`).join('')}</tr></thead>`
    : '';
  return `<table>${header}<tbody>${rows.join('\n')}</tbody></table>`;
}

/** A fraction that must wrap does so at its bar, not among its digits. */
export function breakable(value: string): string {
  return text(value).replaceAll('/', '/<wbr>');
}

export function cells(values: readonly string[]): string {
  return values.map((value) => `<td>${breakable(value)}</td>`).join('');
}
