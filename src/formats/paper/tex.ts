// How TeX spells text, mathematics and a whole document.
import type { Exact } from '../../core/numbers/exact.js';
import { GREEK } from '../text/notation.js';
import type { Prose } from './document.js';
import { widthOf } from './tex-width.js';

/** In em. A line cannot break inside a stacked fraction, so a wider one gets a slash. */
const WIDEST_STACKED = 12.5;
/** A line may break inside a number or a word that would fill most of a column. A stacked fraction has none. */
const LONG_NUMBER = /\d{31,}/g;
const LONG_WORD = /\S{31,}/gu;
const BREAK = '\\allowbreak{}';

const ACCENTS: Record<string, string> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0308': '"',
  '\u0327': 'c',
};

/** XeTeX and LuaTeX print the character if the font has it. Otherwise its code stands in, since pdfTeX would stop. */
function foreign(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  const spelled = `[U+${code}]`;
  if (!/[\p{L}\p{N}\p{M}]/u.test(character)) return `{${spelled}}`;
  return `{\\ifdefined\\Umathchar\\iffontchar\\font"${code} ${character}\\else${spelled}\\fi\\else${spelled}\\fi}\\allowbreak{}`;
}

/** Upright typewriter type has every ASCII character in its own slot in each font encoding, so this needs no package. */
function texTypewriter(text: string): string {
  const breakable = text.normalize('NFC').replace(LONG_WORD, (word) => word.replace(/.{5}(?=.)/gu, '$&\u200b'));
  const spelled = breakable.replace(/[^a-zA-Z\d ]/gu, (character) => {
    if (character === '\u200b') return BREAK;
    const [, letter, accent] = /^([a-zA-Z])(\p{M})$/u.exec(character.normalize('NFD')) ?? [];
    if (ACCENTS[accent]) return `\\${ACCENTS[accent]}{${letter}}`;
    const code = character.codePointAt(0) ?? 0;
    if (character === '-' || character === '.') return character === '-' ? '-{}' : character;
    if (code > 32 && code < 127) return `{\\char${code}}`;
    return GREEK[character] ? `$\\${GREEK[character]}$` : foreign(character);
  });
  return `\\textup{\\texttt{${spelled.replace(/-\{\}(?!-)/g, '-')}}}`;
}

function texNumerator(value: Exact): string {
  return value.spellNumerator((radicand, factor) => `${factor === 1n ? '' : factor}\\sqrt{${radicand}}`);
}

function texFraction(top: string, bottom: string): string {
  const stacked = `\\frac{${top}}{${bottom}}`;
  // No character is an em wide, so most fractions need no measuring.
  if (Math.max(top.length, bottom.length) <= WIDEST_STACKED || widthOf(`$${stacked}$`) <= WIDEST_STACKED)
    return stacked;
  const [above, below] = [top, bottom].map((part) => (/^(\d+|D)$/.test(part) ? part : `(${part})`));
  return `${above}/${below === 'D' ? '' : BREAK}${below}`;
}

function texNumber(value: Exact): string {
  if (value.denominator === 1n) return texNumerator(value);
  if (value.sign() < 0) return `-${texNumber(value.neg())}`;
  const fraction = texFraction(texNumerator(value), String(value.denominator));
  // In brackets, one with a slash can stand as a factor or a divisor, as a stacked one can.
  return fraction.startsWith('\\frac') ? fraction : `(${fraction})`;
}

function texParameter(name: string): string {
  const letter = Object.hasOwn(GREEK, name) ? GREEK[name] : Object.values(GREEK).find((greek) => greek === name);
  return letter ? `\\${letter}` : /^[a-z]$/i.test(name) ? name : `\\mbox{${texTypewriter(name)}}`;
}

export const TEX: Prose = {
  number: texNumber,
  timesXi: (factor) =>
    factor.terms().length > 1 && factor.denominator === 1n ? `(${texNumber(factor)})\\xi` : `${texNumber(factor)}\\xi`,
  xi: '\\xi',
  comma: ',\\allowbreak ',
  job: (index) => `J_{${index + 1}}`,
  jobRange: (first, last) => `J_{${first + 1}},\\dots,J_{${last + 1}}`,
  math: (formula) => `$${formula.replace(LONG_NUMBER, (digits) => digits.replace(/\d{5}(?=\d)/g, `$&${BREAK}`))}$`,
  relation: {
    '=': ' = ',
    '!=': ' \\ne ',
    '>': ' > ',
    '<': ' < ',
    '<=': ' \\le ',
    '>=': ' \\ge ',
    '->': ' \\to ',
  },
  name: (word) => `\\mathrm{${word}}`,
  indexed: (letter, index) => `${letter}_{${typeof index === 'number' ? index + 1 : index}}`,
  parameter: texParameter,
  times: '\\,',
  dot: ' \\cdot ',
  copies: '{\\times}',
  deadline: (move) => `D_{${move}}`,
  algebra: {
    times: ' ',
    power: (base, exponent) => `${base}^{${exponent}}`,
    stacked: texFraction,
  },
  text: texTypewriter,
  emphasis: (term) => `\\emph{${term}}`,
  reference: ({ kind, label }) => `${kind}~\\ref{${label}}`,
  ellipsis: '\\ldots',
};

export function texDocument(preamble: readonly string[], body: string): string {
  return [
    '\\documentclass{article}',
    ...preamble,
    '\\pagestyle{empty}',
    '\\begin{document}',
    `${body}\\end{document}`,
    '',
  ].join('\n');
}
