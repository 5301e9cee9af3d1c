import type { EventView } from '../src/api/explore/protocol.js';

/** Names an event so that it can be found again after a change: a job's arrival stays selected whatever it leads to. */
export interface Selection {
  job: number | null;
  /** Its place among the job's own events, or among those in which it is killed. */
  index: number;
  isKill?: boolean;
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
  const { job, index, isKill } = selection;
  const killedBy = (event: EventView): number | null => (event.action === 'kill' ? event.job : event.victim);
  return events.filter((event) => (isKill ? killedBy(event) : event.job) === job)[index];
}

export function isTight({ reasons }: EventView): boolean {
  return reasons.some(({ tight }) => tight);
}
