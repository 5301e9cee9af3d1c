// ioredis never sees the URL, since it reads some spellings of rediss:// as plain text. No message here repeats any
// part of a URL: in a mistyped one, any part may be the password.

import { isIP } from 'node:net';
import type { RedisOptions } from 'ioredis';
import { InputError } from '../../../core/errors.js';

const DEFAULT_PORT = 6379;
const SETTINGS = ['db', 'username', 'password', 'family'];

/** `place` is the host and port alone. */
export function readRedisUrl(text: string): { place: string; options: RedisOptions } {
  const url = checkedUrl(text);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const setting = (name: string): string | undefined => url.searchParams.get(name) ?? undefined;
  const db = url.pathname.slice(1) || setting('db') || '0';
  if (!/^\d{1,9}$/.test(db))
    throw new InputError(
      'after the port, a Redis URL may only have the number of a database, as in redis://host:6379/2',
    );
  const options = {
    host,
    port: Number(url.port || DEFAULT_PORT),
    db: Number(db),
    username: decodeURIComponent(url.username) || setting('username'),
    password: decodeURIComponent(url.password) || setting('password'),
    family: Number(setting('family')) || 0,
    tls: url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
  };
  return { place: url.host, options };
}

function checkedUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // After a bare # in a password, its first half would pass for the host.
  if (!url || !/^rediss?:$/.test(url.protocol) || !url.hostname || text.includes('#'))
    throw new InputError('the Redis URL must look like redis://[:password@]host:port, with a password percent-encoded');
  try {
    decodeURIComponent(text);
  } catch {
    throw new InputError('the Redis URL has a % that does not encode UTF-8; write % itself as %25, and é as %C3%A9');
  }
  // To ignore a setting such as ssl=true would send the password in plain text.
  if ([...url.searchParams.keys()].some((name) => !SETTINGS.includes(name))) {
    throw new InputError(
      `after a ?, a Redis URL may only set ${SETTINGS.join(', ')}. For TLS begin it with rediss://, and in a password write ? as %3F`,
    );
  }
  return url;
}
