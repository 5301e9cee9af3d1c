import { HTTPException } from 'hono/http-exception';
import { LIMITS } from '../../core/limits.js';
import { EXPORT_FORMATS, FORMAT_NAMES } from '../../formats/export-formats.js';
import type { DatabaseOptions, NoticeOptions } from '../../runs/engine/options.js';
import type { Opening } from './opening.js';
import type { Exported, News, Start, TaskRequest, TaskResult, View, ViewRequest } from './protocol.js';
import { type Report, Threads } from './threads.js';
import { WatchedPolicy } from './watched-policy.js';
import type { Setting, Work } from './work.js';

/** A view that nobody waits for ends at once unless its policy loops. A task has a result to store first. */
const GRACE_MS = { view: 400, task: 4000 };

export interface ExplorerOptions extends DatabaseOptions, NoticeOptions {
  huntSeconds: number;
}

/** Hands the pages' requests to threads. It holds no instance, so every tab has its own. */
export class Explorer {
  readonly start: Start;
  readonly listeners = new Set<(news: News) => void>();
  private readonly policy: WatchedPolicy;
  /** A drag has a thread to itself, and so never waits for a hard OPT or a hunt. */
  private readonly quick = new Threads(1);
  private readonly slow = new Threads(3);
  private task: { stopping: AbortController; ended: Promise<unknown> } | undefined;

  constructor(
    { draft, source, policy }: Opening,
    private readonly options: ExplorerOptions,
  ) {
    this.policy = new WatchedPolicy(policy, () => this.tell({ kind: 'policy' }));
    this.start = {
      draft,
      source,
      formats: FORMAT_NAMES.map((name) => ({ name, extension: EXPORT_FORMATS[name].extensions[0] })),
      limits: { jobs: LIMITS.searchJobs, machines: LIMITS.searchMachines },
      huntSeconds: options.huntSeconds,
    };
  }

  async view(request: ViewRequest, signal: AbortSignal): Promise<View> {
    const setting = await this.setting();
    const threads = request.isThorough ? this.slow : this.quick;
    if (threads.isFull) throw new HTTPException(429, { message: 'too many requests are waiting' });
    return threads.run('view', request, setting, { signal, graceMs: GRACE_MS.view });
  }

  /** One task at a time. It stops when its page goes away. */
  async perform(
    name: Exclude<keyof Work, 'view'>,
    request: TaskRequest,
    gone: AbortSignal,
  ): Promise<TaskResult | Exported> {
    if (this.task) throw new HTTPException(409, { message: 'another task is still under way' });
    const stopping = new AbortController();
    gone.addEventListener('abort', () => stopping.abort());
    const onReport = (report: Report): void =>
      'notice' in report ? this.options.onNotice?.(report.notice) : this.tell({ kind: 'progress', ...report.progress });
    const ended = this.setting().then((setting) =>
      this.slow.run(name, request, setting, { signal: stopping.signal, graceMs: GRACE_MS.task, onReport }),
    );
    this.task = { stopping, ended };
    return ended.finally(() => {
      this.task = undefined;
    });
  }

  stopTask(): void {
    this.task?.stopping.abort();
  }

  /** A task that is under way first stores what it has. */
  async close(): Promise<void> {
    this.policy.close();
    this.stopTask();
    await this.task?.ended.catch(() => undefined);
    await Promise.all([this.quick.close(), this.slow.close()]);
  }

  private async setting(): Promise<Setting> {
    const { db, huntSeconds } = this.options;
    return { policy: await this.policy.state, db, huntSeconds };
  }

  private tell(news: News): void {
    for (const listener of this.listeners) listener(news);
  }
}
