import { standardForm } from '../../core/findings/standard-form.js';
import { texDocument } from '../paper/tex.js';
import { claimOf } from '../text/bound-text.js';
import { titleOf } from '../text/finding-text.js';
import type { Writer } from '../writer.js';
import { layOutBound } from './bound-figure.js';
import { type Figure, FONT_SIZE, MARK_SIZE } from './figure.js';
import { layOut } from './finding-figure.js';

const PREAMBLE = ['\\usepackage{tikz}', '\\usetikzlibrary{patterns}'];

/** For a page of its own: a picture that is larger than the text area is scaled down to it. */
function fittedToPage(picture: string): string {
  const shrink = (measure: string, room: string, size: string): string =>
    `\\ifdim${measure}0>${room}\\sbox2{\\resizebox${size}{\\usebox0}}\\sbox0{\\usebox2}\\fi\n`;
  const [wide, tall] = [
    shrink('\\wd', '\\linewidth', '{\\linewidth}{!}'),
    shrink('\\ht', '0.99\\textheight', '{!}{0.99\\textheight}'),
  ];
  return `\\sbox0{%\n${picture.trimEnd()}}\n${wide}${tall}\\noindent\\usebox0\n`;
}

const FILLS = {
  plain: 'fill=black!7',
  last: 'fill=black!30',
  killed: 'pattern=north east lines, pattern color=black!70',
};

function point(x: number, y: number): string {
  return `(${Number(x.toFixed(2))},${Number(y.toFixed(2))})`;
}

function figureToTikz({ width, height, boxes, lines, marks, labels }: Figure, subject: string, about: string): string {
  return [
    `% ${subject} of makespan-adversary. Needs ${PREAMBLE.join(' and ')}.`,
    // A line break in a name would end the comment, and TeX reads ^^ as the start of a character's code.
    `% ${about.replace(/[\p{Cc}^]/gu, ' ')}.`,
    `\\begin{tikzpicture}[x=1pt, y=-1pt, line width=0.4pt, inner sep=0.6pt, font=\\fontsize{${FONT_SIZE}}{8}\\selectfont]`,
    `  \\useasboundingbox (0,0) rectangle ${point(width, height)};`,
    ...boxes.map(
      (box) => `  \\draw[${FILLS[box.fill]}] ${point(box.x, box.y)} rectangle +${point(box.width, box.height)};`,
    ),
    ...lines.map(
      ({ x1, y1, x2, y2, dashed }) =>
        `  \\draw${dashed ? '[densely dashed]' : ''} ${point(x1, y1)} -- ${point(x2, y2)};`,
    ),
    ...marks.map(
      ({ x, y }) =>
        `  \\fill ${point(x, y)} -- ++${point(-MARK_SIZE / 2, -MARK_SIZE)} -- ++${point(MARK_SIZE, 0)} -- cycle;`,
    ),
    ...labels.map(
      ({ x, y, tex, patched }) =>
        `  \\node[anchor=base${patched ? ', fill=white, inner xsep=1.3pt' : ''}] at ${point(x, y + 0.33 * FONT_SIZE)} {${tex}};`,
    ),
    '\\end{tikzpicture}',
    '',
  ].join('\n');
}

export const writer: Writer = {
  finding: (finding, { width }) =>
    figureToTikz(layOut(finding, width), `Finding ${finding.id}`, titleOf(standardForm(finding))),
  bound: (bound, width) => figureToTikz(layOutBound(bound, width), `Bound ${bound.id}`, claimOf(bound)),
  standalone: (picture) => texDocument(PREAMBLE, fittedToPage(picture)),
};
