import type { Draft, Exported, ExportRequest, TaskProgress, TaskResult } from '../src/api/explore/protocol.js';
import { ask, type Refused } from './client.js';
import type { Session } from './session.js';

const DOING = { sharpen: 'Sharpening', hunt: 'Hunting', save: 'Saving', export: 'Exporting' };

interface Notice {
  text: string;
  isError?: boolean;
  trigger?: Draft;
}

/** The work behind the buttons. The draft can be edited meanwhile, and a result that replaces it can be undone. */
export class Tasks {
  running: { doing: string; progress?: TaskProgress } | undefined;
  private last: { notice: Notice; about: Draft } | undefined;

  constructor(
    private readonly session: Session,
    private readonly onChange: () => void,
  ) {}

  /** How the last task ended, until the draft changes. */
  get notice(): Notice | undefined {
    return this.last?.about === this.session.draft ? this.last.notice : undefined;
  }

  async perform(name: 'sharpen' | 'hunt' | 'save'): Promise<void> {
    const result = await this.run<TaskResult>(name, {});
    if (result?.draft) this.session.edit(result.draft);
    if (result) this.tell({ text: result.message });
  }

  export(choice: Omit<ExportRequest, 'draft'>): Promise<Exported | undefined> {
    return this.run<Exported>('export', choice);
  }

  stop(): void {
    // The task's own request reports a server that is gone.
    ask('stop', {}).catch(() => undefined);
  }

  report(progress: TaskProgress): void {
    if (this.running) this.running.progress = progress;
    this.onChange();
  }

  dismiss(): void {
    this.last = undefined;
    this.onChange();
  }

  private tell(notice: Notice): void {
    this.last = { notice, about: this.session.draft };
    this.onChange();
  }

  private async run<T>(name: keyof typeof DOING, choice: object): Promise<T | undefined> {
    if (this.running) return undefined;
    this.running = { doing: DOING[name] };
    this.dismiss();
    try {
      return await ask<T>(name, { draft: await this.session.finalDraft(), ...choice });
    } catch (error) {
      const { message, trigger } = error as Refused;
      this.tell({ text: `${DOING[name]} ended: ${message}`, isError: true, trigger });
      return undefined;
    } finally {
      this.running = undefined;
      this.onChange();
    }
  }
}
