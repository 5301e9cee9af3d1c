import { request } from 'node:http';
import { newDb, startCli, until } from '../helpers.js';

/** Starts the command, as a user would, with a database of its own unless one is given. */
export async function exploring(words = [], db = newDb()) {
  const server = startCli(['explore', ...words, '--db', db, '--json']);
  await until(() => server.output.stdout.includes('}') || server.child.exitCode !== null);
  if (server.child.exitCode !== null) throw new Error(server.output.stderr);
  const { url } = JSON.parse(server.output.stdout);

  /** `fetch` would not send a Host header of our choice. Whatever the headers say, it goes to this server alone. */
  const send = (route, body = undefined, headers = {}) =>
    new Promise((resolve, reject) => {
      const { port, pathname } = new URL(url);
      const options = {
        host: '127.0.0.1',
        port,
        path: route.startsWith('/') ? route : pathname + route,
        method: body === undefined ? 'GET' : 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        agent: false,
      };
      request(options, async (response) => {
        const text = Buffer.concat(await response.toArray()).toString();
        const isJson = response.headers['content-type']?.includes('json');
        resolve({ status: response.statusCode, headers: response.headers, body: isJson ? JSON.parse(text) : text });
      })
        .on('error', reject)
        .end(typeof body === 'object' ? JSON.stringify(body) : body);
    });
  const stop = () => {
    server.child.kill('SIGINT');
    return server.ended;
  };
  return { url, db, send, stop };
}

/** Its OPT is not proven within the solver's usual budget. */
export function hardInstance(count) {
  let state = 1;
  const next = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state;
  };
  return { machines: 12, jobs: Array.from({ length: count }, () => ({ release: '0', size: `1.${next()}` })) };
}
