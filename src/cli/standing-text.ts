import { describePolicy } from '../core/policies/target.js';
import { counted, duration } from '../formats/text/notation.js';
import { wrap } from '../formats/text/wrap.js';
import { fixedParams } from '../runs/hunt/plan.js';
import type { Standing } from '../runs/standing.js';
import { dbFlag, note, type PrintFlags, print } from './output.js';
import { pageText } from './page.js';
import { machineList } from './results-text.js';

function headingOf({ run, secondsLeft, lastImproved, maxJobs }: Standing, { db }: PrintFlags): string {
  const { id, status, seconds, plan } = run;
  const subject = describePolicy({ ...plan.policy, params: fixedParams(plan) });
  const left = secondsLeft === null ? ', with no end set' : secondsLeft > 0 && `, with ${duration(secondsLeft)} left`;
  const isSearch = ['hunt', 'check', 'sweep'].includes(plan.kind);
  return [
    `Run ${id} (${plan.kind}, ${subject}, m = ${machineList(plan.anyMachines ? 'any' : plan.machines)})`,
    `is ${status} after ${duration(seconds)}${left || ''}.`,
    lastImproved !== null && plan.kind !== 'tune' && `A ratio last rose at ${duration(lastImproved)}.`,
    isSearch && maxJobs !== null && `The search has room for ${counted(maxJobs, 'job')}.`,
    status !== 'running' && status !== 'finished' && `Continue with: adversary resume ${id}${dbFlag(db)}`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** For a run that ended in good order, standard output has just what its command printed. */
export async function printStanding(flags: PrintFlags, standing: Standing, json: object): Promise<void> {
  const { run, tagged } = standing;
  const heading = headingOf(standing, flags);
  const none = run.plan.kind === 'tune' ? 'A tuning has a result once it ends or is stopped.' : 'It has no result yet.';
  if (flags.json || !tagged) return print(flags, json, (view) => pageText(view, { answer: [heading, none] }));
  const hasEnded = run.status === 'finished' || run.status === 'interrupted';
  if (hasEnded) note(heading);
  else await print(flags, json, ({ width }) => wrap(heading, width));
  // The page of an interrupted run offers no next step.
  const result = hasEnded ? tagged.result : { ...tagged.result, interrupted: true };
  await (await import(`./commands/${tagged.kind}.js`)).printResult(
    hasEnded ? flags : { ...flags, isWatched: true },
    result,
  );
  // Asking has succeeded, whatever the verdict.
  process.exitCode = 0;
}
