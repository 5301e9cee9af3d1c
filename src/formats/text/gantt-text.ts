import type { Stint } from '../../core/model/instance.js';
import { readBack } from '../../core/numbers/parse.js';
import { approximately, sharesOf } from './notation.js';

const WIDEST = 68;
/** The room for a row's name. */
const MARGIN = 8;
const MOST_MACHINES = 16;

/** One line for each machine. A stint too short for a character at this scale is left out. */
function machineLines(title: string, schedule: readonly Stint<string>[], horizon: string, room: number): string {
  const shareOf = sharesOf(horizon);
  const column = (time: string): number => Math.round(room * shareOf(time));
  const machines = [...new Set(schedule.map((stint) => stint.machine))].sort((a, b) => a - b);
  const rows = new Map(machines.slice(0, MOST_MACHINES).map((machine) => [machine, new Array<string>(room).fill(' ')]));
  for (const { job, machine, start, end, killed } of schedule) {
    const row = rows.get(machine);
    if (!row) continue;
    const length = column(end) - column(start);
    const fill = killed ? 'x' : '=';
    const label = [`J${job + 1}`, `${job + 1}`, ''].find((text) => text.length + (killed ? 3 : 2) <= length);
    const bar = label === undefined ? (killed ? 'x' : '|').repeat(length) : `[${label.padEnd(length - 2, fill)}]`;
    row.splice(column(start), length, ...bar);
  }
  const lines = [...rows].map(([machine, row], index) =>
    `${index ? '   ' : title} M${String(machine + 1).padEnd(2)} ${row.join('')}`.trimEnd(),
  );
  if (machines.length > MOST_MACHINES) lines.push(`    ... and ${machines.length - MOST_MACHINES} more machines`);
  return lines.join('\n');
}

/** Schedules above one another, by their titles of three letters, on one time axis. */
export function ganttText(schedules: Record<string, readonly Stint<string>[]>, horizon: string, width: number): string {
  const room = Math.min(WIDEST, width - MARGIN);
  const hasKills = Object.values(schedules).some((schedule) => schedule.some(({ killed }) => killed));
  const start = hasKills ? '0  (xxx is killed work)' : '0';
  return [
    ...Object.entries(schedules).map(([title, schedule]) => machineLines(title, schedule, horizon, room)),
    `${' '.repeat(MARGIN)}${start} ${approximately(readBack(horizon), 7).padStart(room - start.length - 1)}`,
  ].join('\n');
}
