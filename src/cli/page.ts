// Every result has one shape: the answer, then what it rests on, then one next step.

import { type Screen, USUAL_WIDTH, wrap } from '../formats/text/wrap.js';

/** With the three that a run may write to standard error, they fill a screen of 32. */
const MOST_LINES = 29;

/** False and undefined stand for what is left out. */
export type Optional<T> = T | false | undefined;

export interface Step {
  /** Such as "for a paper". */
  purpose: string;
  /** What follows `adversary`. */
  command: string;
}

export interface Page {
  /** Sentences, each on a line of its own. */
  answer: readonly Optional<string>[];
  /** Paragraphs that are laid out already. */
  body?: readonly Optional<string>[];
  next?: Optional<Step>;
}

export function pageText({ width }: Screen, { answer, body = [], next }: Page): string {
  const step = next && wrap(`Next, ${next.purpose}: adversary ${next.command}`, width, '  ');
  return [wrap(answer.filter(Boolean).join('\n'), width), ...body, step].filter(Boolean).join('\n\n');
}

/** The first of the pages that fits a screen, or else the last. With `--verbose`, the first. */
export function fittingText(screen: Screen, pages: readonly Page[]): string {
  const texts = pages.map((page) => pageText(screen, page));
  // A narrow terminal gets more lines, not less text.
  const most = MOST_LINES * Math.max(1, USUAL_WIDTH / screen.width);
  return texts.find((text) => screen.verbose || text.split('\n').length <= most) ?? texts[texts.length - 1];
}
