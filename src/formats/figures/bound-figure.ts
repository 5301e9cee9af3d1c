import type { Exact } from '../../core/numbers/exact.js';
import type { Move } from '../../engines/game-rules/adversary.js';
import type { Bound } from '../../engines/game-rules/bound.js';
import type { Stay } from '../../engines/game-rules/cases.js';
import { BoundCases } from '../paper/bound-cases.js';
import { approximately } from '../text/notation.js';
import { DEFAULT_WIDTH, type Figure, MARK_SIZE, placeIfFree, textWidth } from './figure.js';

const LEAST_PANEL_WIDTH = 100;
const GUTTER = 14;
const ROW = 9;
const GAP = 1.5;
const ABOVE = 15;
const BELOW = 17;
/** So that it fits on a page. */
const MOST_HEIGHT = 500;

interface MovePanel {
  title: string;
  last: Move;
  machines: Stay[][];
  makespan: Exact;
}

/** Machines are identical, so each stay takes the first that is free, if possible one that has just come free. */
function onMachines(schedule: readonly Stay[]): Stay[][] {
  const machines: Stay[][] = [];
  for (const stay of schedule.toSorted((a, b) => a.start.compare(b.start) || b.end.compare(a.end))) {
    const endOf = (stays: Stay[]): Exact => stays[stays.length - 1].end;
    const free = machines.find((own) => endOf(own).eq(stay.start)) ?? machines.find((own) => endOf(own).le(stay.start));
    if (free) free.push(stay);
    else machines.push([stay]);
  }
  return machines;
}

/** For each move at which a case ends: the offline schedule, and then the policy's best schedule in each such case. */
function panelsOf(cases: BoundCases): MovePanel[] {
  const ends = cases.stages.flatMap((stage) => stage.cases);
  const endings = cases.outright ? [{ number: 1, ending: cases.outright }] : ends;
  return cases.plays.flatMap((play) => {
    const last = play[play.length - 1];
    const own = endings.flatMap(({ number, ending }) =>
      ending?.last === last
        ? { title: `Case ${number}`, last, machines: onMachines(ending.schedule), makespan: ending.makespan }
        : [],
    );
    return own.length
      ? [{ title: `Offline after move ${cases.numberOf(last)}`, last, ...cases.offline(last) }, ...own]
      : [];
  });
}

export function layOutBound(bound: Bound, wholeWidth = DEFAULT_WIDTH, mostMs?: number): Figure {
  const cases = new BoundCases(bound, mostMs);
  const all = panelsOf(cases);
  const height = ABOVE + Math.max(...all.map(({ machines }) => machines.length)) * (ROW + GAP) + BELOW;
  const rows = Math.max(1, Math.floor(MOST_HEIGHT / height));
  const across = Math.min(all.length > 2 * rows ? 3 : 2, Math.floor(wholeWidth / LEAST_PANEL_WIDTH));
  const panels = all.slice(0, across * rows);
  const width = (wholeWidth - 4) / across - GUTTER;
  const horizon = panels.map(({ makespan }) => makespan).reduce((a, b) => a.max(b));
  const figure: Figure = { width: wholeWidth, height: 0, boxes: [], lines: [], marks: [], labels: [] };
  for (const [place, panel] of panels.entries()) {
    const left = 4 + (place % across) * (width + GUTTER);
    const xOf = (time: Exact): number => left + width * time.div(horizon).toNumber();
    drawPanel(figure, cases, panel, left, Math.floor(place / across) * height, xOf);
  }
  const y = Math.ceil(panels.length / across) * height + 2;
  const more = all.length > panels.length ? [`Not shown: ${all.length - panels.length} more panels.`] : [];
  const key = ['Hatched work is killed. Triangles mark releases,', 'and dashes the deadline.', ...more];
  figure.labels.push(...key.map((text, line) => ({ x: wholeWidth / 2, y: y + ROW * line, text, tex: text })));
  return { ...figure, height: y + ROW * key.length - 3 };
}

function drawPanel(
  figure: Figure,
  cases: BoundCases,
  panel: MovePanel,
  left: number,
  top: number,
  xOf: (time: Exact) => number,
): void {
  const { title, last, machines, makespan } = panel;
  const bottom = top + ABOVE + machines.length * (ROW + GAP);
  figure.labels.push({ x: left + 0.4 * textWidth(title), y: top + 5, text: title, tex: title });
  for (const [machine, stays] of machines.entries()) {
    for (const { size, start, end, killed } of stays) {
      const box = { x: xOf(start), y: top + ABOVE + machine * (ROW + GAP), width: xOf(end) - xOf(start), height: ROW };
      figure.boxes.push({ ...box, fill: killed ? 'killed' : end.eq(makespan) ? 'last' : 'plain' });
      const text = cases.nameOf(size);
      if (textWidth(text) + (killed ? 5 : 1) <= box.width)
        figure.labels.push({ x: box.x + box.width / 2, y: box.y + ROW / 2, text, tex: `$${text}$`, patched: killed });
    }
  }
  const releases = cases.plays[cases.numberOf(last) - 1].map(({ release }) => release);
  const deadline = xOf(cases.offline(last).makespan.mul(cases.ratio));
  figure.marks.push(...releases.map((release) => ({ x: xOf(release), y: top + ABOVE - 0.5 })));
  figure.lines.push({ x1: deadline, y1: top + ABOVE - MARK_SIZE, x2: deadline, y2: bottom, dashed: true });
  figure.lines.push({ x1: left, y1: bottom, x2: Math.max(deadline, xOf(makespan)), y2: bottom });
  for (const time of [makespan, ...releases]) {
    const [x, text] = [xOf(time), /^\d{1,9}$/.test(String(time)) ? String(time) : approximately(time, 4)];
    if (placeIfFree(figure, { x, text, tex: text }, [bottom + 7]))
      figure.lines.push({ x1: x, y1: bottom, x2: x, y2: bottom + 2 });
  }
}
