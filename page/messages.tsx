import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { KeptDraft } from '../src/api/explore/protocol.js';
import type { Keeper } from './keeper.js';
import type { Session } from './session.js';
import type { Tasks } from './tasks.js';

/** They float above the page, so that nothing moves under the pointer when one comes or goes. */
export function Messages({ session, tasks, keeper }: { session: Session; tasks: Tasks; keeper: Keeper }): JSX.Element {
  const { running, notice } = tasks;
  const problem = session.refusal ?? session.view?.problem ?? keeper.problem;
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => document.documentElement.style.setProperty('--messages', `${box.current?.offsetHeight}px`));
  // The message must not cover the field that it is about.
  useLayoutEffect(() => document.querySelector('[aria-invalid=true]')?.scrollIntoView({ block: 'nearest' }), [problem]);
  const takeOffer = (): void => {
    if (notice?.offer) session.edit(notice.offer);
    tasks.dismiss();
  };
  return (
    <div id="messages" ref={box}>
      <div role="alert">{problem && <p class="message error">{problem}</p>}</div>
      {running && (
        <p class="message" id="task">
          <progress aria-label={running.doing} value={running.progress?.share} />
          <span>
            {running.doing}
            {running.progress ? `: ${running.progress.text}` : '…'}
          </span>
          <button type="button" onClick={() => tasks.stop()}>
            Cancel
          </button>
        </p>
      )}
      <div role="status">
        {notice && (
          <p class={notice.isError ? 'message error' : 'message'}>
            <span>{notice.text}</span>
            {notice.offer && (
              <button type="button" class="primary" onClick={takeOffer}>
                Show the instance
              </button>
            )}
            <button type="button" aria-label="dismiss" onClick={() => tasks.dismiss()}>
              ×
            </button>
          </p>
        )}
      </div>
      {keeper.offers.length > 0 && <KeptDrafts session={session} keeper={keeper} />}
    </div>
  );
}

function describe({ keptAt, history: { draft } }: KeptDraft): string {
  const time = new Date(keptAt).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
  return `n = ${draft.jobs.length}, m = ${draft.machines}, ${time}`;
}

function KeptDrafts({ session, keeper }: { session: Session; keeper: Keeper }): JSX.Element {
  const [place, choose] = useState(0);
  const restore = (): void => {
    const chosen = keeper.offers[place];
    keeper.adopt(chosen);
    session.replace(chosen.history);
  };
  const dismiss = (): void => {
    keeper.offers = [];
    session.refresh();
  };
  return (
    <p class="message" id="kept">
      <span>An earlier draft was kept.</span>
      <select aria-label="earlier drafts" onChange={({ currentTarget }) => choose(currentTarget.selectedIndex)}>
        {keeper.offers.map((offer) => (
          <option>{describe(offer)}</option>
        ))}
      </select>
      <button type="button" class="primary" onClick={restore}>
        Restore
      </button>
      <button type="button" aria-label="leave the earlier drafts" onClick={dismiss}>
        ×
      </button>
    </p>
  );
}
