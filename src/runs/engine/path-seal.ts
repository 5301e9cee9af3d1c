import { createHmac, randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/**
 * Shows that this user gave this policy path, so that a database from someone else cannot choose code for `resume`
 * to run. Returns null where no key can be kept; `resume` then asks for the path.
 */
export function sealOf(path: string, hash: string): string | null {
  try {
    return createHmac('sha256', userKey()).update(`${path}\0${hash}`).digest('hex');
  } catch {
    return null;
  }
}

export function stateFolder(): string {
  return join(process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'makespan-adversary');
}

function userKey(): Buffer {
  const folder = stateFolder();
  const file = join(folder, 'key');
  if (!existsSync(file)) {
    const draft = `${file}.${randomBytes(6).toString('hex')}`;
    mkdirSync(folder, { recursive: true });
    writeFileSync(draft, randomBytes(32), { mode: 0o600 });
    try {
      // Linking fails if the key exists, so hunts that start together agree on one.
      linkSync(draft, file);
    } catch (error) {
      if (!existsSync(file)) throw error;
    } finally {
      rmSync(draft);
    }
  }
  return readFileSync(file);
}
