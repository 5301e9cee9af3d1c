import { contradictedBound, type Finding } from '../core/findings/finding.js';
import { cautionsOf, instanceText, ratioText, upperBoundText } from '../formats/text/finding-text.js';
import type { Screen } from '../formats/text/wrap.js';
import { note, type PrintFlags, print } from './output.js';
import { fittingText, type Page, pageText, type Step } from './page.js';

/** A run's page, which ends with the instance that it found, and with its chart if the screen has room. */
export function foundText(screen: Screen, finding: Finding, { body = [], ...page }: Page): string {
  const pages = (['chart', 'jobs'] as const).map((detail) => ({
    ...page,
    body: [...body, instanceText(finding, screen, detail)],
  }));
  return fittingText(screen, pages);
}

/** The page of a command that is about one finding. */
export function findingText(finding: Finding, screen: Screen, next?: Step, remark?: string): string {
  return pageText(screen, {
    answer: [`${ratioText(finding)}.`, ...cautionsOf(finding), remark, upperBoundText(finding)],
    body: [instanceText(finding, screen, 'chart')],
    next,
  });
}

export function printFinding(flags: PrintFlags, finding: Finding, next: Step, remark?: string): Promise<void> {
  const bound = contradictedBound(finding);
  // The text says so itself.
  if (bound && flags.json)
    note(
      `!!! Finding ${finding.id} EXCEEDS THE PROVEN BOUND ${bound.ratio} (${bound.source}): a bug or a discovery !!!`,
    );
  return print(flags, finding, (view) => findingText(finding, view, next, remark));
}
