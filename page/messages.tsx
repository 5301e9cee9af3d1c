import type { JSX } from 'preact';
import type { Session } from './session.js';
import type { Tasks } from './tasks.js';

/** They float above the page, so that nothing moves under the pointer when one comes or goes. */
export function Messages({ session, tasks }: { session: Session; tasks: Tasks }): JSX.Element {
  const { running, notice } = tasks;
  const problem = session.refusal ?? session.view?.problem;
  const showTrigger = (): void => {
    if (notice?.trigger) session.edit({ ...notice.trigger, params: session.draft.params });
    tasks.dismiss();
  };
  return (
    <div id="messages">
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
            {notice.trigger && (
              <button type="button" onClick={showTrigger}>
                Show the instance
              </button>
            )}
            <button type="button" aria-label="dismiss" onClick={() => tasks.dismiss()}>
              ×
            </button>
          </p>
        )}
      </div>
    </div>
  );
}
