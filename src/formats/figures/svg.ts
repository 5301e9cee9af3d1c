import type { Finding } from '../../core/findings/finding.js';
import { describePolicy } from '../../core/policies/target.js';
import type { Bound } from '../../engines/game-rules/bound.js';
import { escapeMarkup } from '../text/escape.js';
import type { Writer } from '../writer.js';
import { layOutBound } from './bound-figure.js';
import { type Figure, FONT_SIZE, MARK_SIZE, textWidth } from './figure.js';
import { layOut } from './finding-figure.js';

function element(name: string, attributes: Record<string, string | number | undefined>, text?: string): string {
  const spelled = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : value}"`,
  );
  return `<${name}${spelled.join('')}${text === undefined ? '/>' : `>${escapeMarkup(text)}</${name}>`}`;
}

export function toSvg(finding: Finding, width?: number): string {
  return figureToSvg(
    layOut(finding, width),
    finding.id,
    `${describePolicy(finding.policy)}: ALG ${finding.alg.exact} above OPT ${finding.opt.exact}`,
  );
}

export function boundToSvg(bound: Bound, width?: number, mostMs?: number): string {
  return figureToSvg(layOutBound(bound, width, mostMs), bound.id, `The cases of bound ${bound.id}`);
}

function figureToSvg({ width, height, boxes, lines, marks, labels }: Figure, id: string, title: string): string {
  // Figures on one page share its ids, and a pattern in a hidden figure paints nothing.
  const hatching = `killed-${escapeMarkup(id)}`;
  const fills = { plain: '#ededed', last: '#b3b3b3', killed: `url(#${hatching})` };
  const tall = Math.ceil(height);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}pt" height="${tall}pt" viewBox="0 0 ${width} ${tall}" role="img">`,
    element('title', {}, title),
    `<defs><pattern id="${hatching}" width="2.5" height="2.5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">`,
    '<path d="M1.25 0v2.5" stroke="#000" stroke-width="0.5"/></pattern></defs>',
    element('rect', { width, height: tall, fill: '#fff' }),
    '<g stroke="#000" stroke-width="0.4">',
    ...boxes.map(({ x, y, width, height, fill }) => element('rect', { x, y, width, height, fill: fills[fill] })),
    ...lines.map(({ dashed, ...line }) =>
      element('line', { ...line, 'stroke-dasharray': dashed ? '2 1.5' : undefined }),
    ),
    '</g>',
    ...marks.map(({ x, y }) =>
      element('path', { d: `M${x.toFixed(2)} ${y}l${-MARK_SIZE / 2} ${-MARK_SIZE}h${MARK_SIZE}z` }),
    ),
    `<g font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" text-anchor="middle">`,
    ...labels.flatMap(({ x, y, text, patched }) => [
      ...(patched
        ? [
            element('rect', {
              x: x - textWidth(text) / 2 - 1,
              y: y - 3.5,
              width: textWidth(text) + 2,
              height: 7,
              fill: '#fff',
            }),
          ]
        : []),
      element('text', { x, y: y + 0.35 * FONT_SIZE }, text),
    ]),
    '</g>',
    '</svg>',
    '',
  ].join('\n');
}

export const writer: Writer = { finding: (finding, { width }) => toSvg(finding, width), bound: boundToSvg };
