import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Field } from './field.js';
import { beginDrag, stepByKey, timeRuler } from './gestures.js';
import { hueOf, percent } from './looks.js';
import { arrivalOf, type Selecting } from './selection.js';
import { type Session, withNumber } from './session.js';

type Kind = 'release' | 'size';

interface JobsProps {
  session: Session;
  selecting: Selecting;
  mostJobs: number;
}

/** A row for each job: its numbers, and a bar on the chart's time axis. */
export function Jobs({ session, selecting, mostJobs }: JobsProps): JSX.Element {
  const { draft } = session;
  const section = useRef<HTMLElement>(null);
  /** What gets the focus in the last row, once a row has come or gone there. */
  const toFocus = useRef<'input' | 'button' | undefined>(undefined);
  useLayoutEffect(() => {
    const element =
      toFocus.current && section.current?.querySelector<HTMLElement>(`.job:last-of-type ${toFocus.current}`);
    element?.focus();
    // So that typing replaces the copied number.
    if (element instanceof HTMLInputElement) element.select();
    toFocus.current = undefined;
  });
  // A copy is of the right scale, whatever the instance.
  const add = (): void => {
    const { jobs } = session.draft;
    toFocus.current = 'input';
    session.edit({ ...session.draft, jobs: [...jobs, jobs[selecting.job ?? -1] ?? jobs[jobs.length - 1]] });
  };
  const remove = (job: number): void => {
    const { jobs } = session.draft;
    if (jobs.length === 1) return;
    if (job === jobs.length - 1) toFocus.current = 'button';
    session.edit({ ...session.draft, jobs: jobs.toSpliced(job, 1) });
  };
  return (
    <section id="jobs" aria-label="Jobs" ref={section}>
      <div class="row head">
        <div class="numbers">
          <span>job</span>
          <span>release</span>
          <span>size</span>
        </div>
        <p class="hint">Drag a bar or its end, or use the arrow keys. Shift ignores ties.</p>
      </div>
      {draft.jobs.map((_, job) => (
        <Row session={session} selecting={selecting} job={job} onRemove={() => remove(job)} />
      ))}
      <button type="button" class="add" disabled={draft.jobs.length >= mostJobs} onClick={add}>
        Add a job
      </button>
    </section>
  );
}

interface RowProps extends Omit<JobsProps, 'mostJobs'> {
  job: number;
  onRemove(): void;
}

function Row({ session, selecting, job, onRemove }: RowProps): JSX.Element {
  const { view, tie, refusal, draft } = session;
  const name = `J${job + 1}`;
  const track = useRef<HTMLDivElement>(null);
  const select = (): void => selecting.select(arrivalOf(job));
  const tied = tie?.kind !== 'parameter' && tie?.job === job ? tie.kind : undefined;
  const field = (kind: Kind): JSX.Element => (
    <Field
      label={`${kind} of ${name}`}
      value={draft.jobs[job][kind]}
      isTie={tied === kind}
      isFlawed={refusal?.startsWith(`the ${kind} of ${name}:`)}
      onFocus={select}
      onCommit={(text) => session.edit(withNumber(session.draft, { kind, job }, text))}
    />
  );
  const lane = view?.lanes[job];
  const slider = (kind: Kind, style: Record<string, string>): JSX.Element => (
    <div
      class={kind}
      style={style}
      role="slider"
      tabIndex={0}
      aria-label={`move the ${kind} of ${name}`}
      aria-valuemin={0}
      aria-valuemax={Number.MAX_SAFE_INTEGER}
      aria-valuenow={lane?.[kind]}
      aria-valuetext={draft.jobs[job][kind]}
      onFocus={select}
      onKeyDown={(event) => {
        if (event.key === 'Delete' && !event.repeat) onRemove();
        else if (view) stepByKey(session, event, { kind, job }, view.horizon);
      }}
      onPointerDown={(event) => {
        const ruler = timeRuler(session, track.current);
        select();
        if (ruler) beginDrag(session, event, { kind, job }, ruler);
      }}
    />
  );
  return (
    <div class={`row job${selecting.job === job ? ' selected' : ''}`} style={hueOf(job)}>
      <div class="numbers">
        <span class="name">{name}</span>
        {field('release')}
        {field('size')}
        {/* The second click of a double click would hit the next job. */}
        <button
          type="button"
          aria-label={`remove ${name}`}
          disabled={draft.jobs.length === 1}
          onClick={({ detail }) => detail < 2 && onRemove()}
        >
          ×
        </button>
      </div>
      <div class="lane" ref={track}>
        {view && lane && (
          <>
            {slider('release', { left: percent(lane.x / view.width), width: percent(lane.length / view.width) })}
            {slider('size', { left: percent((lane.x + lane.length) / view.width) })}
            {tied && (
              <span
                class="snap"
                style={{ left: percent((lane.x + (tied === 'size' ? lane.length : 0)) / view.width) }}
              />
            )}
          </>
        )}
      </div>
    </div>
  );
}
