import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';
import { messageOf, RunError } from '../errors.js';

// No one release of better-sqlite3 suits every Node: 12 aborts on Node 24, and 13 crashes without Node-API 10, which
// came with Node 22.14. Both are optional dependencies, so that an install succeeds with just the one that it can use.
const IS_OLD_NODE = Number(process.versions.napi) < 10;

export type Database = Sqlite.Database;

let driver: typeof Sqlite | undefined;

export function openSqlite(file: string | Buffer, options?: Sqlite.Options): Database {
  driver ??= loadDriver();
  return new driver(file, options);
}

function loadDriver(): typeof Sqlite {
  try {
    const loaded: typeof Sqlite = createRequire(import.meta.url)(IS_OLD_NODE ? 'better-sqlite3' : 'better-sqlite3-13');
    // The native part is loaded only with the first connection.
    new loaded(':memory:').close();
    return loaded;
  } catch (error) {
    const cause = messageOf(error).includes('NODE_MODULE_VERSION')
      ? 'it was built for another version of Node'
      : 'it is missing, as happens when Node is switched after installing';
    const compiler = IS_OLD_NODE
      ? '. That may need python3, make and a C++20 compiler, which Node 22.14 and later do not'
      : '';
    throw new RunError(
      `the SQLite driver cannot be loaded on Node ${process.versions.node}: ${cause}. ` +
        `Install again under this Node: delete node_modules, and run "npm install"${compiler}`,
    );
  }
}

/** SQLite's name for the error, such as `SQLITE_BUSY`, or nothing if it is not one of SQLite's. */
export function codeOf(error: unknown): string {
  return driver && error instanceof driver.SqliteError ? error.code : '';
}
