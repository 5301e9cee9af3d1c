// How wide our own TeX will be, in em. The figures are those of Computer Modern, rounded up, since the fonts of the
// publishers' classes are narrower.

const TOKEN = /\\ref\{[^}]*\}|\\char\d+|\\[a-zA-Z]+|\\?./gs;
const INVISIBLE = /^\\(mathrm|textup|texttt|mbox|emph|allowbreak)$/;
const OPERATOR = /^([+-]|\\cdot)$/;
const RELATION = /^([=<>]|\\(le|ge|ne|to))$/;
/** In text, in a script, and in a script's script. */
const SCALES = [1, 0.81, 0.69];
const WIDTHS: readonly [RegExp, number][] = [
  [/^[\d/]$/, 0.5],
  [/^[()]$/, 0.39],
  [/^[,.[\]']$/, 0.28],
  [/^\\,$/, 0.17],
  [/^\\l?dots$/, 1.35],
  [/^\\sqrt$/, 0.84],
  [/^J$/, 0.64],
  [/^[a-ln-vx-z]$/, 0.55],
  [/^([A-Zmw+=<>-]|\\(times|le|ge|ne|to|[A-Z]\w*))$/, 0.82],
];
const OTHER_WIDTH = 0.65;
const FRACTION_PADDING = 0.24;

/** The widths of the pieces between which a line can break. */
export function pieceWidths(tex: string): number[] {
  const tokens = tex.match(TOKEN) ?? [];
  let next = 0;
  let isMath = false;
  const widthOfNext = (level: number): number => {
    const token = tokens[next++] ?? '';
    if (token === '$') isMath = !isMath;
    if (token === '$' || INVISIBLE.test(token)) return 0;
    if (token === ' ') return isMath ? 0 : 0.34;
    if (token === '\\frac') return Math.max(widthOfNext(level + 1), widthOfNext(level + 1)) + FRACTION_PADDING;
    if (token === '^' || token === '_') return widthOfNext(level + 1) + 0.05;
    if (token === '{') {
      let width = 0;
      while (next < tokens.length && tokens[next] !== '}') width += widthOfNext(level);
      next++;
      return width;
    }
    const glyph = WIDTHS.find(([pattern]) => pattern.test(token))?.[1] ?? OTHER_WIDTH;
    return glyph * SCALES[Math.min(level, 2)] + (isMath && level === 0 ? spaceAround(token) : 0);
  };
  const pieces = [0];
  while (next < tokens.length) {
    const token = tokens[next];
    const isSign = pieces[pieces.length - 1] === 0;
    pieces[pieces.length - 1] += widthOfNext(0);
    const breaks = isMath ? RELATION.test(token) || (OPERATOR.test(token) && !isSign) : token === ' ';
    if (breaks || token === '\\allowbreak') pieces.push(0);
  }
  return pieces;
}

function spaceAround(token: string): number {
  return RELATION.test(token) ? 0.56 : OPERATOR.test(token) ? 0.45 : token === ',' ? 0.17 : 0;
}

export function sum(widths: readonly number[]): number {
  return widths.reduce((total, width) => total + width, 0);
}

export function widthOf(tex: string): number {
  return sum(pieceWidths(tex));
}

export function widestPiece(tex: string): number {
  return pieceWidths(tex).reduce((widest, width) => Math.max(widest, width));
}
