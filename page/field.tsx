import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

interface FieldProps {
  label: string;
  value: string;
  isTie?: boolean;
  isFlawed?: boolean;
  onCommit(text: string): void;
  onFocus?(): void;
}

/** A number as text. What is typed counts on Enter or on leaving the field, and Escape drops it. */
export function Field({ label, value, isTie, isFlawed, onCommit, onFocus }: FieldProps): JSX.Element {
  const [typed, setTyped] = useState<string>();
  const commit = ({ value: text }: HTMLInputElement): void => {
    setTyped(undefined);
    if (text.trim() !== value) onCommit(text.trim());
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') commit(event.currentTarget as HTMLInputElement);
    else if (event.key === 'Escape') setTyped(undefined);
    // While there is typing to undo, Ctrl-Z is the field's own.
    else if (typed !== undefined) event.stopPropagation();
  };
  return (
    <input
      type="text"
      class={isTie ? 'tie' : undefined}
      aria-label={label}
      aria-invalid={isFlawed}
      title={value}
      value={typed ?? value}
      maxLength={1000}
      spellcheck={false}
      autocomplete="off"
      autocapitalize="off"
      onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      onBlur={({ currentTarget }) => typed !== undefined && commit(currentTarget)}
      onKeyDown={onKeyDown}
      onFocus={onFocus}
    />
  );
}
