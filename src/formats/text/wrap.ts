/** How much room a text has, and how much it should say. */
export interface Screen {
  width: number;
  verbose?: boolean;
}

export const USUAL_WIDTH = 100;

/** In quotation marks, or from the start of a line or a colon to the line's end. */
const COMMAND = /(\(?"(?:adversary|npm|pnpm) [^"]*"\S*|(?<=^|: )adversary [a-z].*)/;
/** A sign stays with what follows it, and a multiple of ξ or a unit of time with its number. */
const BETWEEN_WORDS = /(?<!(?:^| )[-+=≈→<>≤≥]=?) (?![-+] \S*ξ|(?<=\d )(?:s|min|h)\b)/;
const RELATION = /^[=≈→<>≤≥]=? /;

/** The parts of a line between which it may break. An equation is one part if it has room. */
export function partsOf(line: string, room: number): string[] {
  return line.split(COMMAND).flatMap((stretch, index) => {
    if (index % 2 === 1) return stretch;
    const parts: string[] = [];
    for (const word of stretch.trim() ? stretch.trim().split(BETWEEN_WORDS) : []) {
      const equation = `${parts.at(-1)} ${word}`;
      if (parts.length > 0 && RELATION.test(word) && equation.length <= room) parts[parts.length - 1] = equation;
      else parts.push(word);
    }
    return parts;
  });
}

/**
 * Breaks each line at spaces, but never inside a number or a command to copy, which may therefore stick out. The
 * lines that follow a break keep the indent, and add `hang`.
 */
export function wrap(text: string, width: number, hang = ''): string {
  const broken = (line: string): string[] => {
    const indent = ' '.repeat(line.search(/[^ ]|$/));
    const [first, ...rest] = partsOf(line.trim(), width - indent.length - hang.length);
    const lines = [indent + (first ?? '')];
    for (const part of rest) {
      if (lines[lines.length - 1].length + 1 + part.length <= width) lines[lines.length - 1] += ` ${part}`;
      else if (part) lines.push(indent + hang + part);
    }
    return lines.map((one) => one.trimEnd());
  };
  return text
    .split('\n')
    .flatMap((line) => (line.length <= width ? line : broken(line)))
    .join('\n');
}
