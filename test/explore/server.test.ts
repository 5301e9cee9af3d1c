import { existsSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { thisBrowserOnly } from '#src/api/explore/guard.js';
import { evaluate, list } from '#src/index.js';
import { newDb, THREE_JOBS } from '../helpers.js';
import { exploring } from './serving.js';

const draft = { ...THREE_JOBS, params: {}, xi: '1e-9' };
const TASKS = ['save', 'sharpen', 'hunt'];

describe('the server of explore', () => {
  let server;
  beforeAll(async () => {
    server = await exploring();
  });
  afterAll(() => server.stop());

  it('serves its page on the loopback address, behind a token, and allows it nothing from elsewhere', async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
    const { body, headers } = await server.send('');
    expect(body).toContain('main.js');
    expect(headers['content-security-policy']).toMatch(/default-src 'none'; script-src 'self';/);
    expect(headers['referrer-policy']).toBe('no-referrer');
    expect((await server.send('start')).body).toMatchObject({ draft, source: 'a small example' });
  });

  it('refuses a missing or wrong token', async () => {
    const token = new URL(server.url).pathname.slice(1, -1);
    const near = token.slice(0, -1) + (token.endsWith('0') ? '1' : '0');
    for (const base of ['/', `/${near}/`, `/${token.slice(1)}/`, `/${token}0/`, `/x/${token}/`]) {
      for (const route of ['', 'main.js', 'start', 'news']) expect((await server.send(base + route)).status).toBe(403);
      for (const task of TASKS) expect((await server.send(base + task, { draft })).status).toBe(403);
    }
  });

  it('gives its token only to a tab that has the secret', async () => {
    const token = new URL(server.url).pathname.slice(1, -1);
    const stranger = await server.send('/0123/', undefined, { accept: 'text/html' });
    expect([stranger.status, stranger.body.includes('/again/main.js')]).toEqual([403, true]);
    const { body } = await server.send('/again/token');
    expect(stranger.body + Buffer.from(body).toString('latin1')).not.toContain(token);
    for (const route of ['start', 'news']) expect((await server.send(`/again/${route}`)).status).toBe(403);
  });

  it('takes a host without a port for port 80', () => {
    const passes = (host, localPort) => () =>
      thisBrowserOnly(
        {
          req: { header: (name) => ({ host, origin: `http://${host}` })[name] },
          env: { incoming: { socket: { localPort } } },
        },
        () => 'served',
      );
    expect(['127.0.0.1', 'localhost', 'localhost:80'].map((host) => passes(host, 80)())).toEqual(
      Array(3).fill('served'),
    );
    expect(passes('127.0.0.1', 8080)).toThrow('not served');
  });

  it('refuses a foreign host or origin, even with the token', async () => {
    const { port } = new URL(server.url);
    const hosts = ['other.example', `other.example:${port}`, `localhost.example:${port}`, '127.0.0.1'];
    const origins = ['http://other.example', 'null', '', `https://127.0.0.1:${port}`, 'http://127.0.0.1'];
    for (const headers of [...hosts.map((host) => ({ host })), ...origins.map((origin) => ({ origin }))]) {
      expect((await server.send('start', undefined, headers)).status, JSON.stringify(headers)).toBe(403);
      for (const task of TASKS) expect((await server.send(task, { draft }, headers)).status).toBe(403);
    }
    const own = { host: `localhost:${port}`, origin: `http://localhost:${port}` };
    expect((await server.send('start', undefined, own)).status).toBe(200);
  });

  const withSize = (size) => ({ draft: { ...draft, jobs: [{ release: '0', size }] } });
  it.each([
    ['too many jobs', { draft: { ...draft, jobs: Array(401).fill(draft.jobs[0]) } }, 400, /more than 400 items/],
    ['no jobs', { draft: { ...draft, jobs: [] } }, 400, /fewer than 1 items/],
    ['too many machines', { draft: { ...draft, machines: 129 } }, 400, /machines must be <= 128/],
    ['a long number', withSize('1'.repeat(1001)), 400, /more than 1000 characters/],
    ['a huge number', withSize('1e101'), 400, /the size of J1: .*limit/],
    ['code for a number', withSize('process.exit()'), 400, /the size of J1: cannot read/],
    ['a size of 0', withSize('0'), 400, /the size of J1: it must be more than 0/],
    ['a parameter out of range', { draft: { ...draft, params: { alpha: '-1' } } }, 400, /out of range/],
    ['a file for a policy', { draft: { ...draft, policy: './rule.js' } }, 400, /allowed values/],
    ['a policy', { draft, policy: './rule.js' }, 400, /additional properties/],
    ['a database', { draft: { ...draft, db: 'other.db' } }, 400, /additional properties/],
    ['a path for a draft', { draft: 'jobs.json' }, 400, /must be object/],
    ['broken JSON', '{"draft":', 400, /not JSON/],
  ])('refuses %s', async (_, body, status, error) => {
    for (const task of TASKS)
      expect(await server.send(task, body)).toMatchObject({ status, body: { error: expect.stringMatching(error) } });
  });

  it('refuses a body that is too long, however it is sent, or of another type', async () => {
    const padded = JSON.stringify({ draft }).padEnd(2 ** 20 + 1);
    const kept = { connection: 'keep-alive' };
    expect((await server.send('save', padded, kept)).status).toBe(413);
    expect((await server.send('save', padded, { ...kept, 'transfer-encoding': 'chunked' })).status).toBe(413);
    expect((await server.send('save', { draft }, { 'content-type': 'text/plain' })).status).toBe(415);
  });

  it('serves no other file, and takes no task from a link', async () => {
    for (const route of ['package.json', '..%2fworkers%2fexplore.js', 'index.html/', 'save'])
      expect((await server.send(route)).status).toBe(404);
  });

  it('was changed by none of that, and saves what eval gives', async () => {
    expect(existsSync(server.db)).toBe(false);
    expect((await server.send('start')).body.draft).toEqual(draft);
    const finding = await evaluate(THREE_JOBS);
    expect((await server.send('save', { draft })).body.message).toContain(finding.id);
    expect(await list({ db: server.db })).toEqual([{ ...finding, origin: 'explore' }]);
  });
});

it('offers a draft again only with the same database and policy', async () => {
  const [db, history] = [newDb(), { past: [], draft, future: [] }];
  const keptWith = async (policy, database) => {
    const server = await exploring(['--policy', policy], database);
    const { kept } = (await server.send('start')).body;
    await server.send('keep', { history });
    await server.stop();
    return kept.map((entry) => entry.history);
  };
  expect(await keptWith('lpt', db)).toEqual([]);
  expect(await keptWith('lpt-restart', db)).toEqual([]);
  expect(await keptWith('lpt', newDb())).toEqual([]);
  expect(await keptWith('lpt', db)).toEqual([history]);
});
