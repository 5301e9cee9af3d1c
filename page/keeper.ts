// A history is kept twice: in its tab, for a reload, and by the server, for a tab that was closed.

import type { History, KeptDraft, Start } from '../src/api/explore/protocol.js';
import { ask, SERVER_GONE } from './client.js';

interface InTab {
  /** The page that it belongs to. A new address, pasted into the tab, opens that address's own instance. */
  address: string;
  history: History;
  id?: string;
}

const OPENED_AT = location.pathname;

export class Keeper {
  /** What the tab begins with. */
  readonly first: History;
  /** Those of other tabs, which the page offers. */
  offers: KeptDraft[];
  /** Why the server has not kept the latest history. */
  problem: string | undefined;
  private id: string | undefined;
  private latest: History;
  private kept: History | undefined;
  private isAsking = false;

  constructor({ draft, kept }: Start) {
    const stored: InTab | null = JSON.parse(sessionStorage.getItem('draft') ?? 'null');
    const own = stored?.address === OPENED_AT ? stored : undefined;
    this.first = own?.history ?? { past: [], draft, future: [] };
    this.latest = this.first;
    this.id = own?.id;
    // The tab may have had edits that never reached a server.
    const isEdited = this.first.past.length + this.first.future.length > 0;
    this.kept = isEdited ? undefined : this.first;
    this.offers = isEdited ? [] : kept;
    addEventListener('pagehide', () => this.keepInTab());
    addEventListener('beforeunload', (event) => this.problem && this.latest !== this.kept && event.preventDefault());
  }

  /** With edits of its own, the tab leaves those behind as another draft. */
  adopt({ id }: KeptDraft): void {
    this.id = id;
    this.offers = [];
  }

  /** Call it after any change, and again until there is no problem. */
  async keep(history: History): Promise<void> {
    this.latest = history;
    if (this.isAsking || history === this.kept) return;
    this.isAsking = true;
    const replaces = this.id;
    try {
      const { id } = await ask<{ id: string }>('keep', { history, replaces });
      if (this.id === replaces) this.id = id;
      [this.kept, this.problem] = [history, undefined];
    } catch (error) {
      this.problem = error instanceof Error ? error.message : SERVER_GONE;
    }
    this.isAsking = false;
    if (this.latest !== history) await this.keep(this.latest);
  }

  private keepInTab(): void {
    const inTab: InTab = { address: location.pathname, history: this.latest, id: this.id };
    sessionStorage.setItem('draft', JSON.stringify(inTab));
  }
}
