import { contradictedBound, type Finding } from '../core/findings/finding.js';
import { cautionsOf, instanceText, MOST_JOB_ROWS, ratioText, upperBoundText } from '../formats/text/finding-text.js';
import { jobGroups } from '../formats/text/job-groups.js';
import { PLAIN } from '../formats/text/notation.js';
import type { Screen } from '../formats/text/wrap.js';
import { dbFlag, note, type PrintFlags, print, type View } from './output.js';
import { fittingText, type Page, pageText, type Step } from './page.js';

/** A run's page, which ends with as much of the instance that it found as the screen has room for. */
export function foundText(view: View, finding: Finding, { body = [], ...page }: Page): string {
  const endingWith = (instance: string): Page => ({ ...page, body: [...body, instance] });
  const pages = (['chart', 'jobs'] as const).map((detail) => endingWith(instanceText(finding, view, detail)));
  const readsBack = !view.isWatched && jobGroups(finding, PLAIN).length <= MOST_JOB_ROWS;
  const pointer = `  For its jobs: adversary show ${finding.id}${dbFlag(view.db)}`;
  if (!readsBack) pages.push(endingWith(`${instanceText(finding, view, 'heading')}\n${pointer}`));
  return fittingText(view, pages);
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
