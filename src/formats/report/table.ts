import { escapeMarkup as text } from '../text/escape.js';

export function table(head: readonly string[], rows: readonly string[]): string {
  const header = head.length
    ? `<thead><tr>${head.map((name) => `<th scope="col">${name}</th>`).join('')}</tr></thead>`
    : '';
  return `<div class="table"><table>${header}<tbody>${rows.join('\n')}</tbody></table></div>`;
}

/** Escapes text, and keeps each fraction in it on one line. */
export function unbroken(value: string): string {
  return text(value).replace(/[^\s=]+/g, (word) =>
    word.includes('/') ? `<span class="fraction">${word}</span>` : word,
  );
}

export function cells(values: readonly string[]): string {
  return values.map((value) => `<td>${unbroken(value)}</td>`).join('');
}
