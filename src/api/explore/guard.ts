import { timingSafeEqual } from 'node:crypto';
import type { HttpBindings } from '@hono/node-server';
import type { MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';

export const LOOPBACK = '127.0.0.1';

/**
 * Lets through only the owner's page. The token keeps out other users of the machine. The check of `Host` keeps out a
 * site whose name was made to point here, and that of `Origin` any other page in the owner's browser.
 */
export function ownerOnly(token: string): MiddlewareHandler<{ Bindings: HttpBindings }> {
  const wanted = Buffer.from(token);
  return ({ req, env }, next) => {
    const [host = '', origin] = [req.header('host'), req.header('origin')];
    const { localPort } = env.incoming.socket;
    if (![LOOPBACK, 'localhost'].some((name) => host === `${name}:${localPort}`)) refuse('this host is not served');
    if (origin !== undefined && origin !== `http://${host}`) refuse('requests from other pages are not served');
    const given = Buffer.from(req.path.split('/')[1]);
    if (given.length !== wanted.length || !timingSafeEqual(given, wanted))
      refuse('open the whole address that "adversary explore" printed');
    return next();
  };
}

function refuse(message: string): never {
  throw new HTTPException(403, { message });
}
