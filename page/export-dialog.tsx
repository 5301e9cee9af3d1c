import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Exported, ExportRequest, Start } from '../src/api/explore/protocol.js';
import type { Tasks } from './tasks.js';

interface ExportProps {
  tasks: Tasks;
  /** Of the policy. */
  version: string | undefined;
  formats: Start['formats'];
  onClose(): void;
}

/** The server returns text, and the browser saves it: the page never names a file on the server. */
export function ExportDialog({ tasks, version, formats, onClose }: ExportProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const [choice, setChoice] = useState<Omit<ExportRequest, 'draft'>>({ format: 'latex', standalone: false });
  const [result, setResult] = useState<Exported & { choice: object; version?: string }>();
  const [copied, setCopied] = useState<object>();
  const turn = useRef<Promise<unknown>>(Promise.resolve());
  useLayoutEffect(() => dialog.current?.showModal(), []);
  useEffect(() => {
    // The server takes one task at a time, and the choice may change faster.
    turn.current = turn.current.then(async () => {
      const exported = await tasks.export(choice);
      if (exported) setResult({ ...exported, choice, version });
    });
  }, [tasks, choice, version]);

  const ready = result?.choice === choice && result.version === version ? result : undefined;
  const download = (): void => {
    if (!ready) return;
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([ready.content]));
    link.download = ready.id + formats.find(({ name }) => name === choice.format)?.extension;
    link.click();
    URL.revokeObjectURL(link.href);
  };
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(ready?.content ?? '');
    setCopied(ready);
  };
  return (
    <dialog ref={dialog} aria-label="Export" onClose={onClose}>
      <div class="choices">
        {formats.map(({ name }) => (
          <label>
            <input
              type="radio"
              name="format"
              checked={name === choice.format}
              onChange={() => setChoice({ ...choice, format: name })}
            />
            {name}
          </label>
        ))}
      </div>
      <textarea
        readOnly
        aria-label="exported text"
        value={ready?.content ?? ''}
        placeholder={tasks.notice?.isError ? tasks.notice.text : 'Exporting…'}
      />
      <div class="choices">
        <label class="grow">
          <input
            type="checkbox"
            checked={choice.standalone}
            disabled={choice.format !== 'latex' && choice.format !== 'tikz'}
            onChange={() => setChoice({ ...choice, standalone: !choice.standalone })}
          />
          a whole document
        </label>
        <button type="button" disabled={!ready} onClick={copy}>
          {ready && copied === ready ? 'Copied' : 'Copy'}
        </button>
        <button type="button" class="primary" disabled={!ready} onClick={download}>
          Download
        </button>
        <button type="button" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </div>
    </dialog>
  );
}
