/** For the text and the attributes of both HTML and SVG. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`).replace(/[^\P{Cc}\n\t]/gu, '?');
}

export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~$#!@:]/g, '\\$&').replace(/\p{Cc}/gu, ' ');
}

const ACCENTS: Record<string, string> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0308': '"',
  '\u0327': 'c',
};

export const GREEK: Readonly<Record<string, string>> = {
  α: 'alpha',
  β: 'beta',
  γ: 'gamma',
  δ: 'delta',
  ε: 'epsilon',
  ζ: 'zeta',
  η: 'eta',
  θ: 'theta',
  ι: 'iota',
  κ: 'kappa',
  λ: 'lambda',
  μ: 'mu',
  ν: 'nu',
  π: 'pi',
  ρ: 'rho',
  σ: 'sigma',
  τ: 'tau',
  υ: 'upsilon',
  φ: 'phi',
  χ: 'chi',
  ψ: 'psi',
  ω: 'omega',
  Γ: 'Gamma',
  Δ: 'Delta',
  Θ: 'Theta',
  Λ: 'Lambda',
  Π: 'Pi',
  Σ: 'Sigma',
  Φ: 'Phi',
  Ψ: 'Psi',
  Ω: 'Omega',
};

/** XeTeX and LuaTeX print the character if the font has it. Otherwise its code stands in, since pdfTeX would stop. */
function foreign(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  const spelled = `[U+${code}]`;
  if (!/[\p{L}\p{N}\p{M}]/u.test(character)) return `{${spelled}}`;
  return `{\\ifdefined\\Umathchar\\iffontchar\\font"${code} ${character}\\else${spelled}\\fi\\else${spelled}\\fi}\\allowbreak{}`;
}

/** Upright typewriter type has every ASCII character in its own slot in each font encoding, so this needs no package. */
export function texTypewriter(text: string): string {
  const spelled = text.normalize('NFC').replace(/[^a-zA-Z\d ]/gu, (character) => {
    const [, letter, accent] = /^([a-zA-Z])(\p{M})$/u.exec(character.normalize('NFD')) ?? [];
    if (ACCENTS[accent]) return `\\${ACCENTS[accent]}{${letter}}`;
    const code = character.codePointAt(0) ?? 0;
    if (character === '-' || character === '.') return character === '-' ? '-{}' : character;
    if (code > 32 && code < 127) return `{\\char${code}}`;
    return GREEK[character] ? `$\\${GREEK[character]}$` : foreign(character);
  });
  return `\\textup{\\texttt{${spelled.replace(/-\{\}(?!-)/g, '-')}}}`;
}
