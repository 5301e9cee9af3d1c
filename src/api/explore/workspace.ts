// What outlasts a server: its port, its secret, and the drafts of its tabs. They belong to one database and one
// policy, and lie in the user's own folder of state.

import { createCipheriv, createHash, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { messageOf, RunError } from '../../core/errors.js';
import { sealOf, stateFolder } from '../../runs/engine/path-seal.js';
import { DEFAULT_DATABASE } from '../../store/database.js';
import { isPolicyPath } from '../policy.js';
import type { KeepRequest, KeptDraft } from './protocol.js';
import { checkedHistory } from './requests.js';

const MOST_KEPT = 30;
/** Below the ports that systems hand out by themselves. */
const PORTS = { first: 20_000, count: 10_000 };

export class Workspace {
  /** A page that knows it can learn the token of a later server. It is never sent to a server. */
  readonly secret: string;
  readonly port: number;
  private readonly folder: string;

  constructor(policy: string, db: string = DEFAULT_DATABASE) {
    const name = JSON.stringify([resolve(db), isPolicyPath(policy) ? resolve(policy) : policy]);
    this.secret = sealOf(name, 'explore') ?? randomBytes(32).toString('hex');
    const digest = createHash('sha256').update(this.secret).digest();
    this.port = PORTS.first + (digest.readUInt32BE() % PORTS.count);
    this.folder = join(stateFolder(), 'drafts', digest.toString('hex', 4, 12));
  }

  /** A tab goes on sending its token after the server has gone, to whoever takes the port. So no token is used twice. */
  encrypted(token: string): number[] {
    const iv = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', Buffer.from(this.secret, 'hex'), iv);
    return [...iv, ...cipher.update(token), ...cipher.final(), ...cipher.getAuthTag()];
  }

  /** Every version has a new id, so a tab can replace only what it has seen. */
  keep({ history, replaces }: KeepRequest): string {
    const id = `${Date.now()}-${randomBytes(4).toString('hex')}`;
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeFileSync(join(this.folder, id), JSON.stringify(history));
      const others = this.ids().filter((other) => other !== id);
      const kept = others.filter((other) => other !== replaces).slice(0, MOST_KEPT - 1);
      for (const other of others) if (!kept.includes(other)) rmSync(join(this.folder, other), { force: true });
      return id;
    } catch (error) {
      throw new RunError(`the draft cannot be kept, so it lasts only as long as this tab: ${messageOf(error)}`);
    }
  }

  /** The latest first. One whose writing was cut off is left out, and the version before it is then still there. */
  drafts(): KeptDraft[] {
    return this.ids().flatMap((id) => {
      try {
        const history = checkedHistory(JSON.parse(readFileSync(join(this.folder, id), 'utf8')));
        return { id, keptAt: Number.parseInt(id, 10), history };
      } catch {
        return [];
      }
    });
  }

  private ids(): string[] {
    return existsSync(this.folder) ? readdirSync(this.folder).sort().reverse() : [];
  }
}
