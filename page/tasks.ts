import type { Draft, Exported, ExportRequest, TaskProgress, TaskResult } from '../src/api/explore/protocol.js';
import { ask, type Refused } from './client.js';
import type { Session } from './session.js';

const DOING = { sharpen: 'Sharpening', hunt: 'Hunting', save: 'Saving', export: 'Exporting' };

/** What a result is about. */
type Basis = Pick<Session, 'draft' | 'version'>;

interface Notice {
  text: string;
  isError?: boolean;
  /** An instance that the user may take. */
  offer?: Draft;
}

/** The work behind the buttons. The draft can be edited meanwhile, and no result replaces it unasked. */
export class Tasks {
  running: { doing: string; progress?: TaskProgress } | undefined;
  private last: { notice: Notice; began: Basis; ended: Basis } | undefined;

  constructor(
    private readonly session: Session,
    private readonly onChange: () => void,
  ) {}

  /** How the last task ended. It goes with the next change, unless it has something to offer. */
  get notice(): Notice | undefined {
    if (!this.last) return undefined;
    const { notice, began, ended } = this.last;
    if (!notice.offer && this.changeSince(ended)) return undefined;
    const changed = this.changeSince(began);
    return changed ? { ...notice, text: `For an earlier ${changed}: ${notice.text}` } : notice;
  }

  async perform(name: 'sharpen' | 'hunt' | 'save'): Promise<void> {
    await this.run<TaskResult>(name, {}, ({ message, draft }) => ({ text: message, offer: draft }));
  }

  export(choice: Omit<ExportRequest, 'draft'>): Promise<Exported | undefined> {
    return this.run<Exported>('export', choice);
  }

  stop(): void {
    // The task's own request reports a server that is gone.
    ask('stop', {}).catch(() => undefined);
  }

  report(progress: TaskProgress | undefined): void {
    if (this.running) this.running.progress = progress;
    this.onChange();
  }

  dismiss(): void {
    this.last = undefined;
    this.onChange();
  }

  private changeSince({ draft, version }: Basis): string | undefined {
    const { session } = this;
    if (draft.policy === undefined && session.version !== version) return 'version of the policy';
    return session.draft === draft ? undefined : 'instance';
  }

  private async run<T>(name: keyof typeof DOING, choice: object, tell?: (result: T) => Notice): Promise<T | undefined> {
    if (this.running) return undefined;
    const { session } = this;
    this.running = { doing: DOING[name] };
    // An export has its own window, and leaves an offer standing.
    if (tell) this.last = undefined;
    this.onChange();
    const began = { draft: await session.finalDraft(), version: session.version };
    const end = (notice: Notice): void => {
      this.last = { notice, began, ended: { draft: session.draft, version: session.version } };
    };
    try {
      const result = await ask<T>(name, { draft: began.draft, ...choice });
      if (tell) end(tell(result));
      return result;
    } catch (error) {
      const { message, trigger } = error as Refused;
      end({
        text: `${DOING[name]} ended: ${message}`,
        isError: true,
        offer: trigger && { ...began.draft, ...trigger, params: began.draft.params },
      });
      return undefined;
    } finally {
      this.running = undefined;
      this.onChange();
    }
  }
}
