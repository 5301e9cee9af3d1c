import { InputError, quoted } from '../../../core/errors.js';
import { LIMITS } from '../../../core/limits.js';

const TEX_SIGNS: Record<string, string> = {
  xi: 'ξ',
  epsilon: 'ε',
  varepsilon: 'ε',
  times: '×',
  cdot: '*',
  dots: '...',
  ldots: '...',
  cdots: '...',
  vdots: '...',
};
const TEX_SPACING = /\\(left|right|[bB]igg?[lr]?|q?quad|allowbreak|displaystyle|bf|bfseries)\b|\\[,;:! ()]|~/g;
/** A command whose arguments hold no further braces. */
const TEX_INNERMOST = /\\(?:([dt]?frac|nicefrac)\s*\{([^{}]*)\}\s*|(sqrt)\s*|(?:text|math|emph)[a-z]*\s*)\{([^{}]*)\}/g;
const SYMBOL = /ξ|ε|(?<![a-z\\])(xi|eps|epsilon|[a-z])(?![a-z])/gi;

/** Spells LaTeX as plain text. A command that it does not know stays, so that no number is made of its arguments. */
export function plainMaths(tex: string): string {
  if (!/[\\$_{]/.test(tex)) return tex;
  let text = tex
    .replaceAll('\\allowbreak{}', '')
    .replace(TEX_SPACING, ' ')
    .replace(/\\([a-z]+)/g, (command, name) => (Object.hasOwn(TEX_SIGNS, name) ? TEX_SIGNS[name] : command))
    .replace(/(\\[dt]?frac) ?(\d) ?(\d)/g, '$1{$2}{$3}')
    .replace(/\\sqrt ?(\d)/g, '\\sqrt{$1}')
    .replace(/_\{([^{}]*)\}/g, '_$1')
    .replace(/\{([,.])\}|\\([#{}])/g, '$1$2')
    .replaceAll('$', '');
  for (let depth = 0; depth < LIMITS.nesting && text.includes('\\'); depth++)
    text = text.replace(TEX_INNERMOST, (_, fraction, top, root, last) =>
      fraction ? `((${top})/(${last}))` : root ? `sqrt(${last})` : last,
    );
  return text.trim();
}

export function symbolNamed(name: string): string {
  return name === 'xi' ? 'ξ' : /^eps(ilon)?$/.test(name) ? 'ε' : name;
}

/** Puts numbers in place of the symbols that have one, as in `1 - 2ξ` or `3m`. */
export function withValues(text: string, valueFor: (symbol: string) => string | undefined): string {
  return text.replace(SYMBOL, (name: string, _word, offset: number) => {
    const value = valueFor(symbolNamed(name));
    if (value === undefined) return name;
    const before = text.slice(Math.max(0, offset - 100), offset).trimEnd();
    // Nobody divides by a small number, but 1/2m may well be 1/(2m).
    if (!/[ξε]/.test(symbolNamed(name)) && /\/\s*[\d.]+$/.test(before))
      throw new InputError(`${quoted(text)} is ambiguous; add brackets, as in 1/(2${name}) or (1/2)${name}`);
    return `${/[\d)ξεa-z]$/i.test(before) ? '*' : ''}(${value})${text[offset + name.length] === '(' ? '*' : ''}`;
  });
}
