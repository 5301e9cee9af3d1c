import { Redis } from 'ioredis';
import { InputError, RunError } from '../../../core/errors.js';
import { VERSION } from '../../../core/version.js';
import { readRedisUrl } from './url.js';

/** How long to wait after a command was refused. */
export const BACK_OFF_MS = 1000;
const CONNECT_TIMEOUT_MS = 4000;
const PROBE_INTERVAL_MS = 1000;
/** A probe that has gone unanswered for so many intervals shows that Redis is frozen. */
const SILENT_INTERVALS = 3;
const REMINDER_INTERVAL_MS = 60_000;
/** The refusals that last only until somebody mends Redis. */
const PASSING_REFUSAL = /\b(MISCONF|OOM|READONLY|NOREPLICAS|MASTERDOWN|LOADING|BUSY|EXECABORT|max number of clients)\b/;

/** A queue serves one release and one policy file, so a worker only ever gets tasks whose code it has. */
export function queueName(hash: string | undefined): string {
  return `adversary-${VERSION}-${hash ?? 'built-in'}`;
}

/** A connection that keeps trying for as long as Redis is away, and says so. It never shows the password. */
export class Connection {
  readonly client: Redis;
  /** Host and port alone. */
  readonly place: string;
  /** What keeps Redis from serving at present, if anything does. */
  trouble: 'away' | 'silent' | 'refusing' | undefined;
  private remindAt = 0;
  private probing: NodeJS.Timeout | undefined;
  private unansweredIntervals = 0;
  private lastError: unknown;

  constructor(
    url: string,
    private readonly warn: (message: string) => void,
  ) {
    const { place, options } = readRedisUrl(url);
    this.place = place;
    this.client = new Redis({
      ...options,
      lazyConnect: true,
      // It would only warn of what `open` refuses.
      enableReadyCheck: false,
      connectTimeout: CONNECT_TIMEOUT_MS,
      disconnectTimeout: 100,
      maxRetriesPerRequest: null,
      retryStrategy: (attempt: number): number => Math.min(100 * attempt, 1000),
    });
    this.client.on('error', (error) => {
      this.lastError = error;
    });
  }

  get isUp(): boolean {
    return this.client.status === 'ready';
  }

  async open(): Promise<void> {
    try {
      await this.checkServer();
    } catch (error) {
      this.close();
      throw error;
    }
    this.probing = setInterval(() => this.probe(), PROBE_INTERVAL_MS);
    this.client.on('reconnecting', () => {
      const cause = this.lastError ? ` (${this.describe(this.lastError)})` : '';
      this.report(
        'away',
        `lost the connection to Redis at ${this.place}${cause}; nothing is lost, and it is being retried`,
      );
    });
  }

  close(): void {
    clearInterval(this.probing);
    this.client.disconnect();
  }

  /** Whether this error will pass, so that the command is worth trying again. If it is a refusal, it is reported. */
  excuses(error: unknown): boolean {
    const cause = this.describe(error);
    if (!this.isUp || cause.includes('Connection is closed')) return true;
    if (!PASSING_REFUSAL.test(cause)) return false;
    this.report('refusing', `Redis at ${this.place} refuses writes, and is being waited for: ${cause.split('. ')[0]}`);
    return true;
  }

  refusalOf(error: unknown): RunError {
    return new RunError(`Redis at ${this.place} refused a command: ${this.describe(error)}`);
  }

  /** Redis may repeat a command's arguments, and those of AUTH are the password. */
  private describe(error: unknown): string {
    const { message, code } = error as { message?: string; code?: string };
    return (message || code || 'unknown error').split(/, with args| script:/)[0].trim();
  }

  private report(trouble: Connection['trouble'], message: string): void {
    if (trouble === this.trouble && performance.now() < this.remindAt) return;
    this.trouble = trouble;
    this.remindAt = performance.now() + REMINDER_INTERVAL_MS;
    this.warn(message);
  }

  /** A side with nothing to write would not learn why the other has gone quiet. */
  private async probe(): Promise<void> {
    if (!this.isUp) return;
    if (this.unansweredIntervals >= SILENT_INTERVALS)
      this.report('silent', `Redis at ${this.place} is not answering; nothing is lost, and it is being waited for`);
    if (this.unansweredIntervals++ > 0) return;
    const isServing = await this.client.set('bull:adversary:probe', 1, 'PX', 1).then(
      () => true,
      (error) => !this.excuses(error),
    );
    this.unansweredIntervals = 0;
    if (!isServing || !this.trouble) return;
    this.warn(`Redis at ${this.place} ${this.trouble === 'refusing' ? 'takes writes again' : 'is back'}`);
    this.trouble = undefined;
    this.lastError = undefined;
  }

  private async checkServer(): Promise<void> {
    const { client, place } = this;
    const asking = client.connect().then(() => client.info());
    const info = await within(
      CONNECT_TIMEOUT_MS,
      asking.catch((error: Error) => error),
    );
    if (typeof info !== 'string') {
      const cause = this.describe(this.lastError ?? info ?? new Error('it is not answering'));
      throw new RunError(`cannot ${cause.startsWith('NOPERM') ? 'use' : 'reach'} Redis at ${place}: ${cause}`);
    }
    if (info.includes('cluster_enabled:1'))
      throw new RunError(`Redis at ${place} is in cluster mode, which is not supported; use a single server`);
    // ioredis carries on in database 0 when it cannot select the one asked for.
    const { db } = client.options;
    if (db && this.lastError)
      throw new InputError(`Redis at ${place} has no database ${db}: ${this.describe(this.lastError)}`);
  }
}

/** Waits for work that may fail, or never end while Redis is away. Then there is no result. */
export function within<T>(milliseconds: number, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), milliseconds);
    work.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
  });
}
