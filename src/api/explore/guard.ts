import { timingSafeEqual } from 'node:crypto';
import type { HttpBindings } from '@hono/node-server';
import type { MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';

export const LOOPBACK = '127.0.0.1';

/** The check of `Host` keeps out a site whose name was made to point here, and that of `Origin` any other page. */
export const thisBrowserOnly: MiddlewareHandler<{ Bindings: HttpBindings }> = ({ req, env }, next) => {
  const [host = '', origin] = [req.header('host'), req.header('origin')];
  // A browser leaves out the port 80.
  const named = host.includes(':') ? host : `${host}:80`;
  if (![LOOPBACK, 'localhost'].some((name) => named === `${name}:${env.incoming.socket.localPort}`))
    refuse('this host is not served');
  if (origin !== undefined && origin !== `http://${host}`) refuse('requests from other pages are not served');
  return next();
};

/** The token keeps out other users of the machine. A tab that reloads with an old one gets `stranger`, which may recover. */
export function ownerOnly(token: string, stranger: string): MiddlewareHandler {
  const wanted = Buffer.from(token);
  return async (c, next) => {
    const given = Buffer.from(c.req.path.split('/')[1]);
    if (given.length === wanted.length && timingSafeEqual(given, wanted)) return next();
    if (c.req.header('accept')?.includes('text/html')) return c.html(stranger, 403);
    refuse('open the whole address that "adversary explore" printed last');
  };
}

function refuse(message: string): never {
  throw new HTTPException(403, { message });
}
