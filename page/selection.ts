import type { EventView } from '../src/api/explore/protocol.js';
import type { Box } from '../src/formats/figures/figure.js';

/** The job that an event is about, in each sense. */
const SUBJECTS = {
  any: ({ job }: EventView) => job,
  kill: ({ action, job, victim }: EventView) => (action === 'kill' ? job : victim),
  start: ({ action, job }: EventView) => (['start', 'restart', 'replace'].includes(action) ? job : null),
};

/** Names an event so that it can be found again after a change: a job's arrival stays selected whatever it leads to. */
export interface Selection {
  job: number | null;
  /** Its place among the job's events of this kind. */
  index: number;
  among?: keyof typeof SUBJECTS;
}

export interface Selecting {
  /** The job to show in every panel. */
  job: number | undefined;
  event: EventView | undefined;
  select(selection: Selection): void;
}

export function arrivalOf(job: number): Selection {
  return { job, index: 0 };
}

export function selectionOf(events: readonly EventView[], event: EventView): Selection {
  return { job: event.job, index: events.filter(({ job }) => job === event.job).indexOf(event) };
}

/** Until the user chooses, it is the last event that hangs on a tie, or else the last with several reasons. */
export function selectedEvent(events: readonly EventView[], selection: Selection | undefined): EventView | undefined {
  if (!selection) return events.findLast(isTight) ?? events.findLast(({ reasons }) => reasons.length > 1);
  const { job, index, among = 'any' } = selection;
  return events.filter((event) => SUBJECTS[among](event) === job)[index];
}

/** A job's later box stands for its restart. Its first stands for its kill, or else for its arrival. */
export function selectionAt(boxes: readonly Box[], box: Box): Selection {
  const job = box.stint?.job ?? 0;
  const index = boxes.filter(({ stint }) => stint?.job === job && !stint.isOffline).indexOf(box);
  if (index > 0) return { job, index, among: 'start' };
  return box.fill === 'killed' ? { job, index, among: 'kill' } : arrivalOf(job);
}

/** The kill that made a start a restart. */
export function killBefore(events: readonly EventView[], start: EventView): EventView | undefined {
  const job = SUBJECTS.start(start);
  return job === null
    ? undefined
    : events.slice(0, events.indexOf(start)).findLast((event) => SUBJECTS.kill(event) === job);
}

export function isTight({ reasons }: EventView): boolean {
  return reasons.some(({ tight }) => tight);
}
