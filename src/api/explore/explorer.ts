import { HTTPException } from 'hono/http-exception';
import { LIMITS } from '../../core/limits.js';
import { BUILT_IN } from '../../core/policies/built-in/registry.js';
import { EXPORT_FORMATS, FORMAT_NAMES } from '../../formats/export-formats.js';
import type { DatabaseOptions, NoticeOptions } from '../../runs/engine/options.js';
import type { Opening } from './opening.js';
import type { Draft, Exported, Flawed, News, Start, TaskRequest, TaskResult, View, ViewRequest } from './protocol.js';
import { type Report, Threads } from './threads.js';
import { WatchedPolicy } from './watched-policy.js';
import type { Setting, Work } from './work.js';
import { Workspace } from './workspace.js';

/** A view that nobody waits for ends at once unless its policy loops. */
const GRACE_MS = 400;

export interface ExplorerOptions extends DatabaseOptions, NoticeOptions {
  huntSeconds: number;
}

/** Hands the pages' requests to threads. It holds no instance, so every tab has its own. */
export class Explorer {
  readonly workspace: Workspace;
  private readonly policy: WatchedPolicy;
  /** A drag has a thread to itself, and so never waits for a hard OPT or a hunt. */
  private readonly quick = new Threads(1);
  private readonly slow = new Threads(3);
  private task: ({ stopping: AbortController; ended: Promise<unknown> } & Pick<News, 'progress'>) | undefined;

  constructor(
    private readonly opening: Opening,
    private readonly options: ExplorerOptions,
  ) {
    this.policy = new WatchedPolicy(opening.policy);
    this.workspace = new Workspace(opening.policy, options.db);
  }

  get start(): Start {
    const { draft, source, policy } = this.opening;
    return {
      draft,
      source,
      policies: { given: policy, builtIn: [...BUILT_IN.keys()] },
      kept: this.workspace.drafts(),
      secret: this.workspace.secret,
      formats: FORMAT_NAMES.map((name) => ({ name, extension: EXPORT_FORMATS[name].extensions[0] })),
      limits: { jobs: LIMITS.searchJobs, machines: LIMITS.searchMachines },
      huntSeconds: this.options.huntSeconds,
    };
  }

  async news(): Promise<News> {
    const state = await this.policy.state;
    const version = 'problem' in state ? state.problem : typeof state.source === 'string' ? '' : state.source.hash;
    return { version, progress: this.task?.progress };
  }

  async view(request: ViewRequest, signal: AbortSignal): Promise<View | Flawed> {
    const setting = await this.settingFor(request.draft);
    const threads = request.isThorough ? this.slow : this.quick;
    if (threads.isFull) throw new HTTPException(429, { message: 'too many requests are waiting' });
    return threads.run('view', request, setting, { signal, graceMs: GRACE_MS });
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
    const onReport = ({ isNotice, ...progress }: Report): void => {
      if (isNotice) this.options.onNotice?.(progress.text);
      if (this.task) this.task.progress = progress;
    };
    const ended = this.settingFor(request.draft).then((setting) =>
      this.slow.run(name, request, setting, { signal: stopping.signal, onReport }),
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
    this.stopTask();
    await this.task?.ended.catch(() => undefined);
    await Promise.all([this.quick.close(), this.slow.close()]);
  }

  private async settingFor({ policy }: Draft): Promise<Setting> {
    const { db, huntSeconds } = this.options;
    return { policy: policy === undefined ? await this.policy.state : { source: policy }, db, huntSeconds };
  }
}
