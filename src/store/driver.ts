import { createRequire } from 'node:module';
import { dirname } from 'node:path';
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
  if (!IS_OLD_NODE && /GLIBC|CXXABI/.test(message)) {
    const folder = dirname(require.resolve(`${NEEDED}/package.json`));
    return (
      "its ready-made binary needs a newer glibc or libstdc++ than this system's. With python3, make and a C++20 " +
      `compiler (on RHEL 8, a gcc-toolset), build it here in a few minutes: npm run build-release --prefix "${folder}"`
    );
  }
  if (isInstalled(NEEDED)) return `${message}. ${again}${building}`;
  // With a lockfile of its own making, npm tries to build version 13, which needs no building, and drops it on failure.
  const unbuilt = IS_OLD_NODE ? 'its build fails' : 'npm finds no Python';
  const add = `Run "npm install --include=optional${IS_OLD_NODE ? '' : ' --ignore-scripts'}"${building}`;
  if (isInstalled(OTHER))
    return `only the one for other versions is installed, as happens when Node is switched after installing, or when ${unbuilt}. ${add}`;
  return `it is an optional dependency that was left out, as happens with --omit=optional or --no-optional, or when ${unbuilt}. ${add}`;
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
