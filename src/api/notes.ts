import type { NoticeOptions } from '../runs/engine/options.js';

/** What a reader assumed or left unused must be heard, so a program that does not listen gets Node's warnings. */
export function tell(notes: readonly string[], { onNotice }: NoticeOptions): void {
  for (const note of notes) {
    if (onNotice) onNotice(note);
    else process.emitWarning(note, 'InputNote');
  }
}
