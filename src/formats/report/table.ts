import { escapeMarkup as text } from '../text/escape.js';

export interface Row {
  cells: readonly string[];
  /** The id of the finding that the first cell opens. */
  finding?: string;
  isAlarming?: boolean;
}

/** Each cell carries its heading, since a narrow window shows a row as a block. */
export function table(head: readonly string[], rows: readonly Row[]): string {
  if (rows.length === 0) return '';
  const lines = rows.map(({ cells, finding, isAlarming }) => {
    const markup = cells.map((value, column) => {
      const content = finding && column === 0 ? `<button type="button">${unbroken(value)}</button>` : unbroken(value);
      return `<td${head[column] ? ` data-head="${text(head[column])}"` : ''}>${content}</td>`;
    });
    return `<tr${finding ? ` data-finding="${text(finding)}"` : ''}${isAlarming ? ' class="alarm"' : ''}>${markup.join('')}</tr>`;
  });
  const header = head.map((name) => `<th scope="col">${text(name)}</th>`).join('');
  return `<div class="table"><table>${header && `<thead><tr>${header}</tr></thead>`}<tbody>${lines.join('\n')}</tbody></table></div>`;
}

export function plainTable(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return table(
    head,
    rows.map((cells) => ({ cells })),
  );
}

/** Escapes text, and keeps each short fraction in it on one line. */
export function unbroken(value: string): string {
  return text(value).replace(/[^\s=]+/g, (word) =>
    word.includes('/') && word.length < 32 ? `<span class="fraction">${word}</span>` : word,
  );
}

/** False and undefined stand for what is left out. */
export function paragraphs(sentences: readonly (string | false | undefined)[], kind = ''): string {
  return sentences
    .map((sentence) => (sentence ? `<p${kind && ` class="${kind}"`}>${unbroken(sentence)}</p>` : ''))
    .join('');
}
