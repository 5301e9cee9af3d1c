import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { type Box, FONT_SIZE, MARK_SIZE } from '../src/formats/figures/figure.js';
import { beginDrag, timeRuler } from './gestures.js';
import { hueOf } from './looks.js';
import { type Selecting, selectionAt } from './selection.js';
import type { Session } from './session.js';

/** The figure is laid out in points, for paper. */
const PIXELS_PER_POINT = { wide: 1.85, narrow: 1.55 };
const NARROW_PIXELS = 480;
const GRIP_POINTS = 4;
/** A narrower box could not be seen or taken. */
const LEAST_POINTS = 2;

/** The figure of `export`, in colour. A job's box drags its release, and the box's end its size. */
export function Chart({ session, selecting }: { session: Session; selecting: Selecting }): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const scale = PIXELS_PER_POINT[contentRect.width < NARROW_PIXELS ? 'narrow' : 'wide'];
      session.resize(Math.min(4000, Math.max(100, Math.round(contentRect.width / scale))));
    });
    observer.observe(frame.current as Element);
    return () => observer.disconnect();
  }, [session]);

  const { chart: figure, outcome, stage } = session;
  const grab = (event: PointerEvent, box: Box, kind: 'release' | 'size'): void => {
    const ruler = timeRuler(session, frame.current);
    const job = box.stint?.job ?? 0;
    if (!figure || !ruler || job >= session.draft.jobs.length) return;
    selecting.select(selectionAt(figure.boxes, box));
    beginDrag(session, event, { kind, job }, ruler);
  };
  const shapeOf = (box: Box): JSX.Element => {
    const { x, y, width, height, fill, stint } = box;
    const place = { x, y, width: Math.max(width, LEAST_POINTS), height };
    const job = stint && session.draft.jobs[stint.job];
    const grip = Math.min(GRIP_POINTS, width / 3);
    return (
      <g
        class={`box ${fill}${stint ? ' stint' : ''}${stint && stint.job === selecting.job ? ' selected' : ''}`}
        style={stint && hueOf(stint.job)}
        onPointerDown={stint && ((event) => grab(event, box, 'release'))}
      >
        {job && (
          <title>{`J${stint.job + 1}${fill === 'killed' ? ', killed' : ''}: release ${job.release}, size ${job.size}`}</title>
        )}
        <rect {...place} class="face" rx={1.2} />
        {fill === 'killed' && <rect {...place} fill="url(#killed-work)" />}
        {stint && fill !== 'killed' && (
          <rect {...place} class="end" x={x + width - grip} width={grip} onPointerDown={(e) => grab(e, box, 'size')} />
        )}
      </g>
    );
  };
  const moment = outcome && stage !== 'stale' ? selecting.event?.x : undefined;
  return (
    <div id="chart" ref={frame} class={outcome ? undefined : 'outdated'}>
      {figure && (
        <svg viewBox={`0 0 ${figure.width} ${figure.height}`} role="img" aria-label="The schedules of ALG and OPT">
          <pattern id="killed-work" width="3" height="3" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
            <path d="M1.5 0v3" />
          </pattern>
          <g>{figure.boxes.toSorted((a, b) => Number(isThin(a)) - Number(isThin(b))).map(shapeOf)}</g>
          <g class="ink" font-size={FONT_SIZE}>
            {figure.lines.map(({ dashed, ...line }) => (
              <line {...line} class={dashed ? 'dashed' : undefined} />
            ))}
            {figure.marks.map(({ x, y }) => (
              <path d={`M${x} ${y}l${-MARK_SIZE / 2} ${-MARK_SIZE}h${MARK_SIZE}z`} />
            ))}
            {figure.labels.map(({ x, y, text, patched }) => (
              <text x={x} y={y + 0.35 * FONT_SIZE} class={patched ? 'patched' : undefined}>
                {text}
              </text>
            ))}
            {figure.boxes
              .filter(({ stint }) => stint && stint.job === selecting.job)
              .map(({ x, y, width, height, stint }) => (
                <text x={x + width / 2} y={y + height / 2 + 0.35 * FONT_SIZE} class="patched chosen">
                  {(stint?.job ?? 0) + 1}
                </text>
              ))}
            {moment !== undefined && <Moment x={moment} boxes={figure.boxes} />}
          </g>
        </svg>
      )}
    </div>
  );
}

/** Such boxes are drawn last, so that no neighbour hides them. */
function isThin({ width }: Box): boolean {
  return width < LEAST_POINTS;
}

/** The time of the selected event, across the policy's own schedule. */
function Moment({ x, boxes }: { x: number; boxes: readonly Box[] }): JSX.Element {
  const own = boxes.filter(({ stint }) => stint && !stint.isOffline);
  const [top, bottom] = [Math.min(...own.map(({ y }) => y)), Math.max(...own.map(({ y, height }) => y + height))];
  return <line class="moment" x1={x} x2={x} y1={top - 4} y2={bottom + 4} />;
}
