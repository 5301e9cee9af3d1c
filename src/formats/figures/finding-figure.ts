import type { Finding } from '../../core/findings/finding.js';
import { standardForm } from '../../core/findings/standard-form.js';
import { readBack } from '../../core/numbers/parse.js';
import { approximately, sharesOf } from '../text/notation.js';
import { DEFAULT_WIDTH, type Figure, type Label, LINE, MARK_SIZE, placeIfFree, textWidth } from './figure.js';

const LEFT = 22;
const RIGHT = 12;
/** Rows shrink so that both panels of 30 machines fit a page. On a screen they stay large enough to be dragged. */
const ROW_PITCH = { most: 13.5, least: 7.4, leastSteady: 9 };
/** With more rows, they are sorted so that similar machines stand together. */
const MOST_UNSORTED_ROWS = 12;
const PANEL_HEIGHT = 215;
const ROW_GAP = { share: 0.18, crowded: 0.8 };
const MARK_PITCH = MARK_SIZE + 1;
const RELEASE_TIERS = 3;
const MOST_STEADY_RELEASES = 24;
const MOST_FANNED_RELEASES = 12;
/** The length of the line from a mark that was moved aside to its time. */
const LEADER = 5;

/** Where each time lies in a figure whose axis ends at `horizon`. */
export function timeAxis(width: number, horizon: string): (time: string) => number {
  const shareOf = sharesOf(horizon);
  return (time) => LEFT + (width - LEFT - RIGHT) * shareOf(time);
}

/**
 * The axis ends at ALG, and no room is wasted. A figure that is redrawn as its instance changes has to hold still
 * instead, so with a `horizon` the axis ends there, and every part gets all the room that it might need.
 */
export function layOut(given: Finding, width: number = DEFAULT_WIDTH, horizon?: string): Figure {
  const finding = standardForm(given);
  const isSteady = horizon !== undefined;
  const figure: Figure = { width, height: 0, boxes: [], lines: [], marks: [], labels: [] };
  const xOf = timeAxis(width, horizon ?? finding.alg.exact);
  const top = drawReleases(figure, finding, xOf, isSteady);
  const middle = drawPanel(figure, finding, { isOffline: false, top, isSteady }, xOf);
  const bottom = drawPanel(figure, finding, { isOffline: true, top: middle + 10, isSteady }, xOf);
  figure.lines.push({ x1: 0, y1: middle + 5, x2: LEFT - 2, y2: middle + 5 });
  figure.lines.push({
    x1: xOf(finding.opt.exact),
    y1: middle + 6,
    x2: xOf(finding.opt.exact),
    y2: bottom + 3,
    dashed: true,
  });
  figure.lines.push({ x1: xOf(finding.alg.exact), y1: top, x2: xOf(finding.alg.exact), y2: bottom + 3, dashed: true });
  const belowAxis = drawAxis(figure, finding, bottom + 3, xOf);
  figure.height = drawLegend(figure, finding, isSteady ? bottom + 3 + 2.5 * LINE : belowAxis);
  return figure;
}

/**
 * Each distinct release has a mark of its own. Marks that would touch are moved apart, with a line to their time. Among
 * many, they share one mark instead.
 */
function drawReleases(figure: Figure, { instance }: Finding, xOf: (time: string) => number, isSteady: boolean): number {
  const byRelease = new Map<string, number[]>();
  for (const [job, { release }] of instance.jobs.entries())
    byRelease.set(release, [...(byRelease.get(release) ?? []), job + 1]);
  let clusters = [...byRelease]
    .sort(([a], [b]) => readBack(a).compare(readBack(b)))
    .map(([release, jobs]) => ({ at: xOf(release), x: xOf(release), jobs }));
  if (!isSteady && clusters.length > MOST_FANNED_RELEASES) {
    const shared = clusters.slice(0, 1);
    for (const cluster of clusters.slice(1)) {
      const last = shared[shared.length - 1];
      if (cluster.at < last.at + 2 * MARK_PITCH) last.jobs.push(...cluster.jobs);
      else shared.push(cluster);
    }
    clusters = shared;
  }
  // So many marks would fan out over the whole width, and all move when one does.
  const isCrowded = isSteady && clusters.length > MOST_STEADY_RELEASES;
  const pitch = isCrowded ? 0 : Math.min(MARK_PITCH, (figure.width - LEFT - MARK_SIZE) / clusters.length);
  for (let index = 1; index < clusters.length; index++)
    clusters[index].x = Math.max(clusters[index].x, clusters[index - 1].x + pitch);
  for (const [index, cluster] of clusters.toReversed().entries())
    cluster.x = Math.min(cluster.x, figure.width - MARK_SIZE - index * pitch);
  const lines = Array.from({ length: RELEASE_TIERS }, (_, tier) => -LINE * tier);
  for (const { x, jobs } of isCrowded ? [] : clusters) {
    const [first, last] = [Math.min(...jobs), Math.max(...jobs)];
    const text = jobs.length > 2 && last - first === jobs.length - 1 ? `${first}–${last}` : jobs.join(',');
    if (textWidth(text) < 2 * LEFT) placeIfFree(figure, { x, text, tex: text.replace('–', '--') }, lines);
  }
  const shift = LINE / 2 + 1 - Math.min(0, ...(isSteady ? lines : figure.labels.map((label) => label.y)));
  for (const label of figure.labels) label.y += shift;
  const tip = shift + LINE / 2 + MARK_SIZE;
  figure.marks.push(...clusters.map(({ x }) => ({ x, y: tip })));
  if (clusters.every(({ at, x }) => at === x)) return tip + (isSteady ? LEADER : 1);
  figure.lines.push(...clusters.map(({ at, x }) => ({ x1: x, y1: tip, x2: at, y2: tip + LEADER })));
  return tip + LEADER;
}

function drawPanel(
  figure: Figure,
  { algSchedule, optSchedule, optProven, alg, instance }: Finding,
  { isOffline, top, isSteady }: { isOffline: boolean; top: number; isSteady: boolean },
  xOf: (time: string) => number,
): number {
  const schedule = isOffline ? optSchedule : algSchedule;
  const title = !isOffline ? 'ALG' : optProven ? 'OPT' : 'best';
  const rows = [...new Set(schedule.map((stint) => stint.machine))].sort((a, b) => a - b);
  if (!isSteady && rows.length > MOST_UNSORTED_ROWS) {
    const lastStarts = new Map(schedule.map(({ machine, start }) => [machine, xOf(start)]));
    rows.sort((a, b) => (lastStarts.get(a) as number) - (lastStarts.get(b) as number));
  }
  const rowCount = isSteady ? Math.min(instance.machines, instance.jobs.length) : rows.length;
  const pitch = Math.max(
    isSteady ? ROW_PITCH.leastSteady : ROW_PITCH.least,
    Math.min(ROW_PITCH.most, PANEL_HEIGHT / rowCount),
  );
  const row = pitch - (pitch < ROW_PITCH.leastSteady ? ROW_GAP.crowded : ROW_GAP.share * pitch);
  const height = (rowCount - 1) * pitch + row;
  figure.labels.push({ x: LEFT / 2 - 1, y: top + height / 2, text: title, tex: title });
  for (const { job, machine, start, end, killed } of schedule) {
    const [x, y] = [xOf(start), top + rows.indexOf(machine) * pitch];
    const width = xOf(end) - x;
    const fill = killed ? 'killed' : !isOffline && end === alg.exact ? 'last' : 'plain';
    figure.boxes.push({ x, y, width, height: row, fill, stint: { job, isOffline } });
    const text = String(job + 1);
    if (textWidth(text) + (killed ? 5 : 1.5) <= width)
      figure.labels.push({ x: x + width / 2, y: y + row / 2, text, tex: text, patched: killed });
  }
  return top + height;
}

/** A family's times are labelled by their limits. */
function drawAxis(figure: Figure, finding: Finding, y: number, xOf: (time: string) => number): number {
  const { family, alg, opt, instance, algSchedule } = finding;
  const ends = [family?.alg.base ?? alg.exact, family?.opt.base ?? opt.exact];
  const events = family
    ? [...family.jobs.map((job) => job.release.base), ...family.algSchedule.map((stint) => stint.start.base)]
    : [...instance.jobs.map((job) => job.release), ...algSchedule.map((stint) => stint.start)];
  figure.lines.push({ x1: LEFT, y1: y, x2: figure.width - RIGHT + 4, y2: y });
  for (const time of new Set([...ends, '0', ...events])) {
    const x = xOf(time);
    const lines = ends.includes(time) ? [y + LINE, y + 2 * LINE] : [y + LINE];
    if (placeIfFree(figure, { x, ...timeLabel(time) }, lines)) figure.lines.push({ x1: x, y1: y, x2: x, y2: y + 2.5 });
  }
  return Math.max(...figure.labels.map((label) => label.y)) + LINE / 2;
}

function timeLabel(time: string): Pick<Label, 'text' | 'tex'> {
  const text = time.replace(/\*?sqrt\((\d+)\)/g, '√$1').replaceAll('-', '−');
  if (text.length <= 10) return { text, tex: `$${time.replace(/\*?sqrt\((\d+)\)/g, '\\sqrt{$1}')}$` };
  const decimal = approximately(readBack(time), 4);
  return { text: `≈${decimal}`, tex: `$\\approx$${decimal}` };
}

function drawLegend(figure: Figure, finding: Finding, top: number): number {
  const y = top + 7;
  let x = figure.width < DEFAULT_WIDTH ? 0 : LEFT;
  const caption = (text: string, tex: string = text): void => {
    figure.labels.push({ x: x + textWidth(text) / 2, y, text, tex });
    x += textWidth(text) + 8;
  };
  const swatch = (fill: 'last' | 'killed', text: string): void => {
    figure.boxes.push({ x, y: y - 3, width: 10, height: 6, fill });
    x += 11;
    caption(text);
  };
  figure.marks.push({ x: x + MARK_SIZE / 2, y: y + MARK_SIZE / 2 });
  x += MARK_SIZE + 1;
  caption('release');
  swatch('last', 'ends last');
  if (finding.restarts > 0) swatch('killed', 'killed');
  if (finding.family) caption('ξ → 0', '$\\xi \\to 0$');
  return y + LINE / 2 + 1;
}
