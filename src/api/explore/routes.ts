import { readFileSync } from 'node:fs';
import type { HttpBindings } from '@hono/node-server';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { HTTPException } from 'hono/http-exception';
import { secureHeaders } from 'hono/secure-headers';
import { streamSSE } from 'hono/streaming';
import { InputError, messageOf, PolicyError, RunError } from '../../core/errors.js';
import { draftOf } from './draft.js';
import type { Explorer } from './explorer.js';
import { ownerOnly } from './guard.js';
import type { News, Refusal } from './protocol.js';
import { checkedExport, checkedTask, checkedView, MOST_BODY_BYTES } from './requests.js';

/** The only files that are served. No part of a request becomes a path. */
const FILES = [
  { route: '/', name: 'index.html', type: 'text/html' },
  { route: '/main.js', name: 'main.js', type: 'text/javascript' },
  { route: '/style.css', name: 'style.css', type: 'text/css' },
  { route: '/icon.svg', name: 'icon.svg', type: 'image/svg+xml' },
];

const [OWN, NONE] = [["'self'"], ["'none'"]];
const CONTENT_POLICY = {
  defaultSrc: NONE,
  scriptSrc: OWN,
  styleSrc: OWN,
  imgSrc: OWN,
  connectSrc: OWN,
  baseUri: NONE,
  formAction: NONE,
  frameAncestors: NONE,
};

export function routesOf(explorer: Explorer, token: string): Hono<{ Bindings: HttpBindings }> {
  const app = new Hono<{ Bindings: HttpBindings }>();
  app.use(
    secureHeaders({ contentSecurityPolicy: CONTENT_POLICY, strictTransportSecurity: false }),
    ownerOnly(token),
    bodyLimit({ maxSize: MOST_BODY_BYTES, onError: refuseSize }),
  );
  app.onError((error, c) => c.json(refusalOf(error), statusOf(error)));
  app.notFound((c) => c.json({ error: 'there is no such address' } satisfies Refusal, 404));

  const base = `/${token}`;
  app.get(base, (c) => c.redirect(`${base}/`));
  for (const { route, name, type } of FILES) {
    const text = readFileSync(new URL(`../../../explore/${name}`, import.meta.url), 'utf8');
    const headers = { 'Content-Type': `${type}; charset=utf-8`, 'Cache-Control': 'no-store' };
    app.get(base + route, (c) => c.body(text, 200, headers));
  }
  app.get(`${base}/start`, (c) => c.json(explorer.start));
  app.get(`${base}/news`, (c) =>
    streamSSE(c, async (stream) => {
      const tell = (news: News): unknown => stream.writeSSE({ data: JSON.stringify(news) });
      explorer.listeners.add(tell);
      // Some browsers count a stream as open only from its first bytes on.
      stream.write(':\n\n');
      await new Promise<void>((resolve) => stream.onAbort(resolve));
      explorer.listeners.delete(tell);
    }),
  );
  app.post(`${base}/view`, async (c) => c.json(await explorer.view(checkedView(await bodyOf(c)), c.req.raw.signal)));
  for (const name of ['sharpen', 'hunt', 'save', 'export'] as const) {
    const checked = name === 'export' ? checkedExport : checkedTask;
    app.post(`${base}/${name}`, async (c) =>
      c.json(await explorer.perform(name, checked(await bodyOf(c)), c.req.raw.signal)),
    );
  }
  app.post(`${base}/stop`, (c) => {
    explorer.stopTask();
    return c.json({});
  });
  return app;
}

function refuseSize(): never {
  throw new HTTPException(413, { message: `a request may have at most ${MOST_BODY_BYTES} bytes` });
}

function bodyOf({ req }: Context): Promise<unknown> {
  if (req.header('content-type')?.split(';')[0] !== 'application/json')
    throw new HTTPException(415, { message: 'a request must be of the type application/json' });
  return req.json().catch(() => {
    throw new InputError('the request is not JSON');
  });
}

function refusalOf(error: Error): Refusal {
  if (!(error instanceof PolicyError && error.instance)) return { error: messageOf(error) };
  return { error: error.message, trigger: draftOf(error.instance, error.policy?.params ?? {}) };
}

function statusOf(error: Error): HTTPException['status'] {
  if (error instanceof HTTPException) return error.status;
  return error instanceof InputError ? 400 : error instanceof RunError ? 422 : 500;
}
