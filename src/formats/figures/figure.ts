/** A drawing as shapes, in points from the top left. TikZ and SVG both draw exactly this. */
export interface Figure {
  width: number;
  height: number;
  boxes: Box[];
  lines: { x1: number; y1: number; x2: number; y2: number; dashed?: boolean }[];
  /** The tips of the triangles that mark releases. */
  marks: { x: number; y: number }[];
  labels: Label[];
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
  fill: 'plain' | 'last' | 'killed';
  /** What it stands for, if it is a part of a schedule. */
  stint?: { job: number; isOffline: boolean };
}

export interface Label {
  /** Its centre. */
  x: number;
  y: number;
  text: string;
  tex: string;
  /** Over hatching, it needs a white patch. */
  patched?: boolean;
}

export const FONT_SIZE = 7;
export const MARK_SIZE = 3.5;
/** A column of a two-column article is 229 pt on letter paper, and 221 pt on A4. */
export const DEFAULT_WIDTH = 218;
/** The height of a line of labels. */
export const LINE = 8;

/** An overestimate, in both Computer Modern and the usual sans-serif faces. */
export function textWidth(text: string): number {
  return (
    [...text].reduce(
      (sum, character) => sum + (/[A-Z≈→√−]/.test(character) ? 0.8 : /[ ,./()]/.test(character) ? 0.42 : 0.64),
      0,
    ) * FONT_SIZE
  );
}

function overlaps(a: Label, b: Label): boolean {
  return Math.abs(a.y - b.y) < LINE - 0.1 && Math.abs(a.x - b.x) < (textWidth(a.text) + textWidth(b.text)) / 2 + 2;
}

/** Puts the label on the first of the lines where it touches no other. Returns whether there was one. */
export function placeIfFree(figure: Figure, label: Omit<Label, 'y'>, lines: readonly number[]): boolean {
  const half = textWidth(label.text) / 2;
  const x = Math.min(Math.max(label.x, half), figure.width - half);
  const placed = lines
    .map((y) => ({ ...label, x, y }))
    .find((choice) => !figure.labels.some((other) => overlaps(choice, other)));
  if (placed) figure.labels.push(placed);
  return placed !== undefined;
}
