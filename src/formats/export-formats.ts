import type { Writer } from './writer.js';

interface Format {
  /** Of the files that get this format by default. Messages name the first. */
  extensions: readonly string[];
  /** Only a figure has a width. */
  isFigure?: boolean;
  /** Lazy, so that help and the other formats do not pay for it. */
  load(): Promise<{ writer: Writer }>;
}

/** Every export format. Help, messages and the type all follow from this table. */
export const EXPORT_FORMATS = {
  json: { extensions: ['.json'], load: () => import('./text/json.js') },
  csv: { extensions: ['.csv'], load: () => import('./text/csv.js') },
  latex: { extensions: ['.tex'], load: () => import('./paper/latex.js') },
  tikz: { extensions: ['.tikz'], isFigure: true, load: () => import('./figures/tikz.js') },
  svg: { extensions: ['.svg'], isFigure: true, load: () => import('./figures/svg.js') },
  markdown: { extensions: ['.md', '.markdown'], load: () => import('./paper/markdown.js') },
} satisfies Record<string, Format>;

export type ExportFormat = keyof typeof EXPORT_FORMATS;

export const FORMAT_NAMES = Object.keys(EXPORT_FORMATS) as ExportFormat[];

export const FIGURE_FORMATS = FORMAT_NAMES.filter((name) => 'isFigure' in EXPORT_FORMATS[name]);

export async function writerOf(format: ExportFormat): Promise<Writer> {
  return (await EXPORT_FORMATS[format].load()).writer;
}

/** For a refusal that names the formats which would do. It loads them all. */
export async function formatsWith(ability: keyof Writer): Promise<ExportFormat[]> {
  const writers = await Promise.all(FORMAT_NAMES.map(writerOf));
  return FORMAT_NAMES.filter((_, place) => writers[place][ability]);
}
