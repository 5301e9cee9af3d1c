import { Redis } from 'ioredis';
import { InputError, RunError } from '../../../core/errors.js';
import { VERSION } from '../../../core/version.js';

const CONNECT_TIMEOUT_MS = 4000;
const PROBE_INTERVAL_MS = 1000;
const REMINDER_INTERVAL_MS = 60_000;
/** The refusals that last only until somebody mends Redis. */
const PASSING_REFUSAL = /\b(MISCONF|OOM|READONLY|NOREPLICAS|MASTERDOWN|LOADING|BUSY|EXECABORT)\b/;

function checkedUrl(url: string): URL {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^rediss?:$/.test(parsed.protocol) || !parsed.hostname)
    throw new InputError('the Redis URL must look like redis://[:password@]host:port, with a password percent-encoded');
  try {
    decodeURIComponent(url);
  } catch {
    throw new InputError('the Redis URL has a % that does not encode UTF-8; write % itself as %25, and é as %C3%A9');
  }
  if (!/^\/?\d{0,9}$/.test(parsed.pathname) || !/^\d{1,9}$/.test(parsed.searchParams.get('db') ?? '0'))
    throw new InputError(
      'after the port, a Redis URL may only have the number of a database, as in redis://host:6379/2',
    );
  return parsed;
}

/** A queue serves one release and one policy file, so a worker only ever gets tasks whose code it has. */
export function queueName(hash: string | undefined): string {
  return `adversary-${VERSION}-${hash ?? 'built-in'}`;
}

/** A connection that keeps trying for as long as Redis is away, and says so. It never shows the password. */
export class Connection {
  readonly client: Redis;
  /** Host and port alone. */
  readonly place: string;
  /** Why Redis refuses writes at present, if it does. */
  refusal: string | undefined;
  private readonly secrets: string[];
  private remindAt = 0;
  private probing: NodeJS.Timeout | undefined;

  constructor(
    url: string,
    private readonly warn: (message: string) => void,
  ) {
    const parsed = checkedUrl(url);
    this.place = parsed.host;
    this.secrets = [
      parsed.password,
      decodeURIComponent(parsed.password),
      parsed.searchParams.get('password') ?? '',
    ].filter(Boolean);
    this.client = new Redis(url, {
      lazyConnect: true,
      connectTimeout: CONNECT_TIMEOUT_MS,
      disconnectTimeout: 100,
      maxRetriesPerRequest: null,
      retryStrategy: (attempt: number): number => Math.min(100 * attempt, 1000),
    });
  }

  get isUp(): boolean {
    return this.client.status === 'ready';
  }

  describe(error: unknown): string {
    const { message, code } = error as { message?: string; code?: string };
    return this.secrets.reduce((text, secret) => text.replaceAll(secret, '***'), message || code || 'unknown error');
  }

  async open(): Promise<void> {
    const { client, place, warn } = this;
    let cause: unknown = new Error('it does not answer');
    client.on('error', (error) => {
      cause = error;
    });
    await within(CONNECT_TIMEOUT_MS, client.connect());
    if (!this.isUp) {
      client.disconnect();
      throw new RunError(`cannot reach Redis at ${place}: ${this.describe(cause)}`);
    }
    await this.checkDatabase();
    this.probing = setInterval(() => this.probe(), PROBE_INTERVAL_MS);
    let isAway = false;
    client.on('reconnecting', () => {
      if (!isAway) warn(`lost the connection to Redis at ${place}; nothing is lost, and it is being retried`);
      isAway = true;
    });
    client.on('ready', () => {
      if (isAway) warn(`Redis at ${place} is back`);
      isAway = false;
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
    if (!this.refusal || performance.now() > this.remindAt) {
      this.warn(`Redis at ${this.place} refuses writes, and is being waited for: ${cause.split(/\. | script:/)[0]}`);
      this.remindAt = performance.now() + REMINDER_INTERVAL_MS;
    }
    this.refusal = cause;
    return true;
  }

  /** A side with nothing to write would not learn why the other has gone quiet. */
  private async probe(): Promise<void> {
    if (!this.isUp) return;
    try {
      await this.client.set('bull:adversary:probe', 1, 'PX', 1);
      if (this.refusal) this.warn(`Redis at ${this.place} takes writes again`);
      this.refusal = undefined;
    } catch (error) {
      this.excuses(error);
    }
  }

  /** ioredis carries on in database 0 when it cannot select the one asked for. */
  private async checkDatabase(): Promise<void> {
    const { db } = this.client.options;
    try {
      if (db) await this.client.select(db);
    } catch (error) {
      this.close();
      throw new InputError(`Redis at ${this.place} has no database ${db}: ${this.describe(error)}`);
    }
  }
}

/** Waits for work that may fail, or never end while Redis is away. */
export function within(milliseconds: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    const done = (): void => {
      clearTimeout(timer);
      resolve();
    };
    work.then(done, done);
  });
}
