import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Start } from '../src/api/explore/protocol.js';
import { ExportDialog } from './export-dialog.js';
import { isSame } from './history.js';
import type { Session } from './session.js';
import type { Tasks } from './tasks.js';

export function Toolbar({ session, tasks, start }: { session: Session; tasks: Tasks; start: Start }): JSX.Element {
  const [isExporting, setExporting] = useState(false);
  const isReady = !tasks.running && session.outcome !== undefined;
  // A button that is truly disabled would drop the keyboard's focus.
  const button = (label: string, title: string, isOn: boolean, act: () => void): JSX.Element => (
    <button type="button" title={title} aria-disabled={!isOn} onClick={() => isOn && act()}>
      {label}
    </button>
  );
  return (
    <header>
      <div class="title">
        <h1 title={session.policy?.description}>{session.policy?.name ?? 'adversary explore'}</h1>
        <span class="hint">{isSame(session.draft, start.draft) ? `from ${start.source}` : 'your draft'}</span>
      </div>
      <div class="buttons">
        {button('Undo', 'Ctrl-Z', session.history.past.length > 0, () => session.undo())}
        {button('Redo', 'Ctrl-Shift-Z', session.history.future.length > 0, () => session.redo())}
      </div>
      <div class="buttons">
        {button('Sharpen', 'Shrink it, and find its exact limit', isReady, () => tasks.perform('sharpen'))}
        {button('Hunt', `Search from here for ${start.huntSeconds} s`, isReady, () => tasks.perform('hunt'))}
        {button('Save', 'Store it as a finding', isReady, () => tasks.perform('save'))}
        {button('Export', 'For a paper, or as a certificate', isReady, () => setExporting(true))}
      </div>
      {isExporting && (
        <ExportDialog
          tasks={tasks}
          version={session.version}
          formats={start.formats}
          onClose={() => setExporting(false)}
        />
      )}
    </header>
  );
}
