// What the theorem of every bound rests on. It says of the analysis in engines/game-rules/cases.ts why the positions
// that it lists are enough, so a plain schedule must be exactly what `choices` in rules.ts allows.
import { type Paragraph, type Prose, paragraph, type Statement } from './document.js';

/** A bound without the lemma refers to that of another export, so the label is the same in all. */
export const LEMMA = { kind: 'Lemma', label: 'lem:plain-schedules' } as const;

export function modelAndLemma({ math, name, relation, emphasis }: Prose): (Paragraph | Statement)[] {
  const [m, s, t, P, Q] = ['m', 's', 't', 'P', 'Q'].map(math);
  const model = paragraph(
    `Jobs arrive over time on ${m} identical machines, and a policy learns of a job and its size at its release.`,
    'At any time it may start a waiting job on a free machine, leave a machine idle, or kill a running job, which loses its progress and waits again.',
    `Its competitive ratio is the supremum of its makespan divided by ${math(name('OPT'))}, the least makespan of an offline schedule that respects the releases and interrupts no job.`,
    'Within one instant, jobs complete first, then new jobs are released, and then the policy acts.',
  );
  const terms = paragraph(
    `A ${emphasis('position')} is the set of the jobs that are released and unfinished, with the work left on each.`,
    `It is ${emphasis('no worse')} than another if its jobs map one to one to jobs of the other that are no smaller and have no less work left.`,
    'This relation is transitive, and still holds when the same new jobs are added to both.',
    `A schedule from time ${s} on is ${emphasis('plain')} if it kills jobs only at ${s} and restarts none of them at once,`,
    'leaves no machine idle while a job waits, and, among jobs of one size, runs those with the least work left.',
    `So it chooses which jobs run at ${s}, and which waiting job is next whenever one completes, and there are finitely many such schedules.`,
  );
  const claim =
    `Let ${P} be no worse than ${Q} at time ${s}, and let no further job be released before a time ${math(`t${relation['>=']}s`)}. ` +
    `Whatever position a policy reaches from ${Q} at ${t}, a plain schedule reaches one from ${P} that is no worse. ` +
    `In particular, if the policy has completed all jobs by ${t}, so has that schedule.`;
  const proof = [
    paragraph(
      `The machines are identical, so only the set of running jobs matters. From ${P}, run each job whenever the policy runs its image, until it is complete.`,
      `No job ever has more work left than its image, so the position at ${t} is no worse than that of the policy.`,
    ),
    paragraph(
      `Next, drop every run that ends in a kill, and if it began before ${s}, kill its job at ${s}.`,
      `Keep the other runs that began before ${s}. Start the remaining jobs in the order in which their runs began, those without a run last, each as soon as a machine is free.`,
      `By induction on this order no job starts later than it did, so none has more work left at ${t}.`,
      `So some schedule kills only at ${s}, leaves no machine idle while a job waits, and reaches a position that is no worse.`,
      `Take one with the least work left just after its kills. It is plain.`,
      `Otherwise it kills a job while starting it afresh, or while running one of its size with more work left.`,
      'Then the killed job could go on in that place, and starting the remaining jobs as above would give such a schedule with less work left.',
    ),
  ];
  return [model, terms, { ...LEMMA, isShared: true, claim, proof }];
}
