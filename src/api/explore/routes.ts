import { readFileSync } from 'node:fs';
import type { HttpBindings } from '@hono/node-server';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { HTTPException } from 'hono/http-exception';
import { secureHeaders } from 'hono/secure-headers';
import { InputError, messageOf, PolicyError, RunError } from '../../core/errors.js';
import { draftOf } from './draft.js';
import type { Explorer } from './explorer.js';
import { ownerOnly, thisBrowserOnly } from './guard.js';
import type { Refusal } from './protocol.js';
import { checkedExport, checkedKeep, checkedTask, checkedView, MOST_BODY_BYTES } from './requests.js';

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
  app.use(secureHeaders({ contentSecurityPolicy: CONTENT_POLICY, strictTransportSecurity: false }), thisBrowserOnly);
  app.onError((error, c) => c.json(refusalOf(error), statusOf(error)));
  app.notFound((c) => c.json({ error: 'there is no such address' } satisfies Refusal, 404));
  const textOf = (name: string): string => readFileSync(new URL(`../../../explore/${name}`, import.meta.url), 'utf8');
  const serveFiles = (base: string): void => {
    for (const { route, name, type } of FILES) {
      const text = textOf(name);
      const headers = { 'Content-Type': `${type}; charset=utf-8`, 'Cache-Control': 'no-store' };
      app.get(base + route, (c) => c.body(text, 200, headers));
    }
  };

  // All that a tab of an earlier server needs to find this one. None of it is of use without the secret.
  serveFiles('/again');
  app.get('/again/token', (c) => c.json(explorer.workspace.encrypted(token)));

  const base = `/${token}`;
  const stranger = textOf('index.html').replace(/(href|src)="/g, '$&/again/');
  app.use(ownerOnly(token, stranger), bodyLimit({ maxSize: MOST_BODY_BYTES, onError: refuseSize }));
  app.get(base, (c) => c.redirect(`${base}/`));
  serveFiles(base);
  app.get(`${base}/start`, (c) => c.json(explorer.start));
  app.get(`${base}/news`, async (c) => c.json(await explorer.news()));
  app.post(`${base}/keep`, async (c) => c.json({ id: explorer.workspace.keep(checkedKeep(await bodyOf(c))) }));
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
