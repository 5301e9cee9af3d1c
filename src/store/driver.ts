import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';
import { messageOf, RunError } from '../core/errors.js';

// No one release of better-sqlite3 suits every Node: 12 aborts on Node 24, and 13 crashes without Node-API 10, which
// came with Node 22.14. Both are optional dependencies, so that an install succeeds with just the one that it can use.
const IS_OLD_NODE = Number(process.versions.napi) < 10;
const [NEEDED, OTHER] = IS_OLD_NODE ? ['better-sqlite3', 'better-sqlite3-13'] : ['better-sqlite3-13', 'better-sqlite3'];
const require = createRequire(import.meta.url);

export type Database = Sqlite.Database;

let driver: typeof Sqlite | undefined;

export function openSqlite(file: string | Buffer, options?: Sqlite.Options): Database {
  driver ??= loadDriver();
  return new driver(file, options);
}

function loadDriver(): typeof Sqlite {
  try {
    const loaded: typeof Sqlite = require(NEEDED);
    // The native part is loaded only with the first connection.
    new loaded(':memory:').close();
    return loaded;
  } catch (error) {
    throw new RunError(`the SQLite driver cannot be loaded on Node ${process.versions.node}: ${diagnosis(error)}`);
  }
}

function diagnosis(error: unknown): string {
  const [message] = messageOf(error).split('\n');
  const major = Number.parseInt(process.versions.node, 10);
  const again = 'Install again under this Node: delete node_modules, and run "npm install"';
  const tools = 'python3, make and a C++20 compiler, which Node 22.14 and later do not need';
  const building = IS_OLD_NODE ? `. Building it may take ${tools}` : '';
  if (major < 20 || major === 21)
    return 'no release of it supports this Node. Switch to Node 22.14 or later, or to Node 20.19, and install again';
  if (messageOf(error).includes('NODE_MODULE_VERSION'))
    return `it was built for another version of Node. ${again}${building}`;
  if (message.includes('Could not locate the bindings file')) {
    return (
      'it is installed but was never built, as happens when install scripts are blocked. With pnpm, run ' +
      `"pnpm approve-builds" and choose better-sqlite3; with npm, run "npm rebuild ${NEEDED} --ignore-scripts=false"${building}`
    );
  }
  if (isInstalled(NEEDED)) return `${message}. ${again}${building}`;
  const unbuilt = IS_OLD_NODE ? ', or when its build fails' : '';
  if (isInstalled(OTHER))
    return `only the one for other versions is installed, as happens when Node is switched after installing${unbuilt}. ${again}${building}`;
  return `it is an optional dependency that was left out, as happens with --omit=optional or --no-optional${unbuilt}. Run "npm install --include=optional"${building}`;
}

function isInstalled(name: string): boolean {
  try {
    require.resolve(name);
    return true;
  } catch {
    return false;
  }
}

/** SQLite's name for the error, such as `SQLITE_BUSY`, or nothing if it is not one of SQLite's. */
export function codeOf(error: unknown): string {
  return driver && error instanceof driver.SqliteError ? error.code : '';
}
