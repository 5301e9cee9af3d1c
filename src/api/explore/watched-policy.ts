import { unwatchFile, watchFile } from 'node:fs';
import { messageOf } from '../../core/errors.js';
import { isPolicyPath } from '../policy.js';
import type { PolicyState } from './view.js';

/** Editors save in many ways, and some replace the file. Asking for its state by name sees them all, on any disk. */
const POLL_MS = 150;

/** A policy, compiled anew whenever its file or an imported one is saved. Compiling runs none of its code. */
export class WatchedPolicy {
  /** Waits for a compilation that is under way. */
  state: Promise<PolicyState>;
  private readonly files = new Set<string>();
  private isClosed = false;

  constructor(
    private readonly policy: string,
    private readonly onChange: () => void,
  ) {
    this.state = isPolicyPath(policy) ? this.compile() : Promise.resolve({ source: policy });
  }

  close(): void {
    this.isClosed = true;
    for (const file of this.files) unwatchFile(file, this.reload);
  }

  private readonly reload = (): void => {
    this.state = this.state.then(() => this.compile());
    this.onChange();
  };

  private async compile(): Promise<PolicyState> {
    const { compilePolicyFile } = await import('../../formats/read/policy-file.js');
    const watch = (file: string): void => {
      if (!this.isClosed && !this.files.has(file)) watchFile(file, { interval: POLL_MS }, this.reload);
      this.files.add(file);
    };
    try {
      return { source: await compilePolicyFile(this.policy, watch) };
    } catch (error) {
      return { problem: messageOf(error) };
    }
  }
}
