/** Aligns rows of text in columns for a terminal. */
export function columns(rows: readonly (readonly string[])[], indent = ''): string {
  const widths = rows.reduce<number[]>(
    (known, row) => row.map((cell, index) => Math.max(known[index] ?? 0, cell.length)).concat(known.slice(row.length)),
    [],
  );
  return rows
    .map((row) => (indent + row.map((cell, index) => cell.padEnd(widths[index])).join('  ')).trimEnd())
    .join('\n');
}
