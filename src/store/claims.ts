// Only one host at a time writes to a database. On a network file system each host may have locks and a cache of its
// own, so SQLite cannot see to that. But all hosts agree on which files exist.
//
// Each writer keeps a file beside the database, its claim, named after its host. It makes that file first, and then
// looks for those of other hosts, so two hosts cannot both miss the other.
//
// On its own host, a claim is live while its process holds the operating system's lock on it. That lock survives a
// laptop's sleep, and ends the moment its holder is killed. Other hosts cannot rely on the lock, so for them a claim
// is live while its file is being touched. A writer whose claim was removed meanwhile writes nothing more.

import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { InputError, messageOf, RunError } from '../core/errors.js';
import { codeOf, type Database, openSqlite } from './driver.js';

const TOUCH_MS = 5000;
const LAPSE_MS = 60_000;

const HOST = hostname().replace(/[^\w.-]/g, '_');
/** Hosts that were cloned from one image may share a name, but not this. */
const BOOT_ID = '/proc/sys/kernel/random/boot_id';
const BOOT = existsSync(BOOT_ID) ? readFileSync(BOOT_ID, 'utf8').slice(0, 8) : '0';

interface Claim {
  path: string;
  id: string;
  host: string;
  isLocal: boolean;
  isSilent: boolean;
  /** A claim is empty until its process has locked it. */
  isEmpty: boolean;
}

/** The real path of each open database, also where a reader has a copy in memory, and the claim of a writer. */
export const OPENED: WeakMap<Database, { file: string; claim?: OwnClaim }> = new WeakMap();

export class HeldByAnotherHost extends InputError {}

export class OwnClaim {
  readonly id = randomBytes(6).toString('hex');
  private readonly path: string;
  private readonly lock: Database;
  private readonly timer: NodeJS.Timeout;

  /** `file` is the real path of the database. */
  constructor(private readonly file: string) {
    this.path = `${file}-writer-${HOST}-${BOOT}-${this.id}`;
    this.lock = openSqlite(this.path, { timeout: 0 });
    this.timer = setInterval(() => this.touch(), TOUCH_MS).unref();
    try {
      this.lock.exec(
        'PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; PRAGMA user_version = 1',
      );
      for (const claim of claimsOn(file)) giveWayOrRemove(claim, file);
    } catch (error) {
      this.release();
      throw error;
    }
  }

  check(): void {
    const failure = this.touch();
    if (failure === undefined) return;
    throw new RunError(
      `this process has lost its claim on ${this.file}, as happens if another host takes over while it is suspended ` +
        `(${failure}). All that was saved before is intact`,
    );
  }

  release(): void {
    clearInterval(this.timer);
    this.lock.close();
    rmSync(this.path, { force: true });
  }

  /** Unlike a look at the file, this cannot be answered from a cache. Returns why it failed, if it did. */
  private touch(): string | undefined {
    try {
      utimesSync(this.path, new Date(), new Date());
      return undefined;
    } catch (error) {
      return messageOf(error).split(',')[0];
    }
  }
}

function giveWayOrRemove(claim: Claim, file: string): void {
  if (isLive(claim)) {
    if (claim.isLocal) return;
    throw new HeldByAnotherHost(
      `${file} is in use on another host, ${claim.host}, and only one may write to it. Give each host a file of its ` +
        'own with --db, and join them with "adversary merge". If the command there was killed, try again in a minute',
    );
  }
  // Its process may only be suspended, and would then complete its write. But not if this host has since restarted.
  if (claim.host !== HOST && existsSync(`${file}-journal`)) {
    throw new HeldByAnotherHost(
      `a command on ${claim.host} fell silent while it was writing to ${file}. If it has ended, delete ${claim.path}`,
    );
  }
  try {
    rmSync(claim.path, { force: true });
  } catch (error) {
    // In a shared folder only its owner may delete a file. A claim from this host is dead for certain, and may stay.
    if (!claim.isLocal) throw new HeldByAnotherHost(`cannot take over from ${claim.host}: ${messageOf(error)}`);
  }
}

export function isWrittenElsewhere(file: string): boolean {
  return claimsOn(file).some((claim) => !claim.isLocal && isLive(claim));
}

export function isClaimLive(db: Database, id: string | null): boolean {
  const opened = OPENED.get(db);
  return opened !== undefined && claimsOn(opened.file).some((claim) => claim.id === id && isLive(claim));
}

function claimsOn(file: string): Claim[] {
  const prefix = `${basename(file)}-writer-`;
  return readdirSync(dirname(file)).flatMap((name) => {
    const parts = name.startsWith(prefix) && /^(.*)-(\w+)-([\da-f]{12})$/.exec(name.slice(prefix.length));
    const path = join(dirname(file), name);
    const stats = parts && statSync(path, { throwIfNoEntry: false });
    if (!parts || !stats) return [];
    const [, host, boot, id] = parts;
    const isSilent = Date.now() > stats.mtimeMs + LAPSE_MS;
    return { path, id, host, isLocal: host === HOST && boot === BOOT, isSilent, isEmpty: stats.size === 0 };
  });
}

function isLive({ path, isLocal, isSilent, isEmpty }: Claim): boolean {
  if (!isLocal || isEmpty) return !isSilent;
  let probe: Database | undefined;
  try {
    probe = openSqlite(path, { timeout: 0, readonly: true });
    probe.pragma('schema_version');
    return false;
  } catch (error) {
    return codeOf(error).startsWith('SQLITE_BUSY') || !isSilent;
  } finally {
    probe?.close();
  }
}
