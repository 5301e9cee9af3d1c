// A policy's run in numbered steps. A long run tells each stretch of similar steps once.
import type { Affine } from '../../core/findings/finding.js';
import { isSame, type StoryStep } from '../../engines/explain/story.js';
import { jobRuns, listed, type Notation, spellAffine } from '../text/notation.js';
import { actionText, generalReasonText, instantsOf, reasonText } from '../text/story-text.js';

/** A policy that searches makes dozens of comparisons for a step, of which the last ones decide. */
const MOST_REASONS = 8;
/** A run of at most so many sentences is told in full. */
const MOST_SENTENCES = 16;
const LEAST_STRETCH = 3;

/** Steps at one instant that one sentence can tell. */
type Run = readonly StoryStep[];

/** Completions after the last decision need no mention. */
export function stepTexts(notation: Notation, steps: readonly StoryStep[]): string[] {
  const instants = instantsOf(notation, steps);
  const last = instants.findLastIndex(({ runs }) => runs.some(([{ action }]) => action !== 'complete'));
  const runs = instants.slice(0, last + 1).flatMap((instant) => instant.runs);
  const texts: string[] = [];
  let now: Affine | undefined;
  for (const stretch of stretchesOf(runs, instants[last]?.time)) {
    const told = stretch.filter(([{ action }]) => action !== 'complete');
    if (runs.length > MOST_SENTENCES && told.length >= LEAST_STRETCH) {
      texts.push(stretchText(notation, stretch.flat()));
      now = undefined;
      continue;
    }
    for (const run of stretch) {
      const [{ time }] = run;
      if (now && isSame(now, time)) texts[texts.length - 1] += ` Then ${runText(notation, run)}.`;
      else texts.push(`At time ${timeText(notation, time)}, ${runText(notation, run)}.`);
      now = time;
    }
  }
  return texts;
}

/** Empty for steps that are never told together. */
function kindOf([{ action, arrives, job }]: Run): string {
  if (job === undefined || !['start', 'restart', 'replace', 'wait'].includes(action)) return '';
  return arrives ? `arrive and ${action}` : action === 'replace' || action === 'wait' ? '' : 'follow';
}

/** Neighbours of one kind. A completion belongs to the start that it makes room for. The last instant stands alone. */
function stretchesOf(runs: readonly Run[], last: Affine): Run[][] {
  const kinds = runs.map((run, place) => {
    if (isSame(run[0].time, last)) return '';
    const next = runs[place + 1];
    const makesRoom = run[0].action === 'complete' && next && isSame(next[0].time, run[0].time);
    return makesRoom && kindOf(next) === 'follow' ? 'follow' : kindOf(run);
  });
  const stretches: Run[][] = [];
  for (const [place, run] of runs.entries()) {
    if (kinds[place] && kinds[place] === kinds[place - 1]) stretches[stretches.length - 1].push(run);
    else stretches.push([run]);
  }
  return stretches;
}

function timeText(notation: Notation, time: Affine): string {
  return notation.math(spellAffine(notation, time));
}

function runText(notation: Notation, run: Run): string {
  const [{ reasons, job }] = run;
  const own = notation.math(notation.job(job ?? -1));
  const told = reasons
    .slice(-MOST_REASONS)
    .map((reason) => reasonText(notation, reason).replace(`${own} is the largest`, 'it is the largest'));
  const why = run.length > 1 && reasons[0]?.kind === 'free' ? 'machines are free' : listed(told);
  const lead = reasons.length > MOST_REASONS ? ', after comparisons that end with ' : ', since ';
  return actionText(notation, run) + (why && lead + why);
}

function stretchText(notation: Notation, stretch: readonly StoryStep[]): string {
  const { math } = notation;
  const steps = stretch.filter(({ action }) => action !== 'complete');
  const [first] = steps;
  const name = (job: number | undefined): string => math(notation.job(job as number));
  const [from, to] = [first, steps[steps.length - 1]].map(({ time }) => timeText(notation, time));
  const when = from === to ? `At time ${from}` : `From time ${from} to ${to}`;
  if (first.arrives) {
    const jobs = jobRuns(
      notation,
      steps.map(({ job }) => job as number),
    );
    const victims =
      first.victim === undefined ? '' : ` ${listed(steps.map(({ victim }) => name(victim)))}, in this order`;
    return `${when}, ${listed(jobs.map(math))} arrive and ${first.action}${victims}.${commonReasons(notation, steps)}`;
  }
  const completions = stretch.filter(({ action }) => action === 'complete');
  const starts = steps.map(({ job, time }) => {
    const before = completions.findIndex((completion) => isSame(completion.time, time));
    const after = before < 0 ? '' : ` after ${name(completions.splice(before, 1)[0].job)}`;
    return `${name(job)}${after} at ${timeText(notation, time)}`;
  });
  const idle = completions.length > 0 ? ` Meanwhile ${actionText(notation, completions)}.` : '';
  return `${when}, pending jobs start: ${listed(starts)}.${commonReasons(notation, steps)}${idle}`;
}

/** Empty unless the reasons read the same for every step. */
function commonReasons(notation: Notation, steps: readonly StoryStep[]): string {
  const { math } = notation;
  const [{ reasons, victim }] = steps;
  const [why, ...others] = new Set(
    steps.map((step) => listed(step.reasons.map((reason) => generalReasonText(notation, reason, step)))),
  );
  if (!why || others.length > 0 || reasons.length > MOST_REASONS) return '';
  if (reasons.length === 1 && reasons[0].kind !== 'comparison') return ` Each time, ${why.replace(math('j'), 'it')}.`;
  return ` For each such job ${math('j')}${victim === undefined ? '' : ` and the job ${math('k')} that it replaces`}, ${why}.`;
}
