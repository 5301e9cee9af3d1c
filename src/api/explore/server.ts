// The server behind `adversary explore`, whose page is in page/.
//
// The page holds a draft, which is an instance and parameters as text, and sends it with every request. The answer is
// a view: exact results, and shapes to draw. A quick view gives the solver a moment, and a thorough one follows it.
//
// Invariants:
// - Every number comes from `certify` and the tracers. A pointer's position only proposes a value.
// - A request holds numbers and names. The policy's file and the database are those of the command line.
// - The page alone changes its draft. The server keeps a copy (workspace.ts), and results are only offered.
// - Once it listens, this thread runs no policy and no solver.
//
// Read on in protocol.ts, then routes.ts with guard.ts and requests.ts, explorer.ts and threads.ts. The threads run
// work.ts, which builds on draft.ts, view.ts, moves.ts and ties.ts.

import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { InputError, messageOf } from '../../core/errors.js';
import { checkedSeconds, wholeNumber } from '../../core/limits.js';
import type { FindingOptions } from '../instances.js';
import { Explorer } from './explorer.js';
import { LOOPBACK } from './guard.js';
import { openingOf } from './opening.js';
import { routesOf } from './routes.js';

const HUNT_SECONDS = 5;

/** Here `seconds` is the length of a hunt from the page. */
export interface ExploreOptions extends FindingOptions {
  /** The default is the same each time for one database and policy, or any other if that is in use. */
  port?: number;
}

export interface Serving {
  url: string;
  source: string;
  close(): Promise<void>;
}

export async function serve(input: string | undefined, options: ExploreOptions): Promise<Serving> {
  const port = wholeNumber('the port', options.port ?? 0, 0, 65_535);
  const huntSeconds = checkedSeconds(options.seconds) ?? HUNT_SECONDS;
  const opening = await openingOf(input, options);
  const explorer = new Explorer(opening, { ...options, huntSeconds });
  const token = randomBytes(16).toString('hex');
  const server = createServer(getRequestListener(routesOf(explorer, token).fetch));
  const close = async (): Promise<void> => {
    server.close();
    await explorer.close();
    server.closeAllConnections();
  };
  try {
    const listen = (at: number): Promise<unknown> => once(server.listen(at, LOOPBACK), 'listening');
    await (options.port === undefined ? listen(explorer.workspace.port).catch(() => listen(0)) : listen(port));
  } catch (error) {
    await close();
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new InputError(`cannot serve on port ${port}: ${isTaken ? 'it is in use' : messageOf(error)}`);
  }
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${token}/`;
  return { url, source: opening.source, close };
}
