// What the scripts that rewrite results/ and docs/reference/results.md have in common.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Finding } from '../src/core/findings/finding.js';
import { exportFinding } from '../src/index.js';
import { withDatabase } from '../src/store/database.js';
import { saveFinding } from '../src/store/findings.js';
import { saveProof } from '../src/store/proofs.js';
import { ROOT, scratchFile } from './harness.js';

const FOLDER = join(ROOT, 'results');

/** The certificates in hand are starting points, so a new attack can only keep or raise a record. */
export async function databaseOfResults(): Promise<string> {
  const db = scratchFile('db');
  await withDatabase(db, 'write', (database) => {
    for (const name of readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }).filter((own) =>
      own.endsWith('.json'),
    )) {
      const certificate = JSON.parse(readFileSync(join(FOLDER, name), 'utf8'));
      if (certificate.instance) saveFinding(database, certificate, true);
      else if (certificate.suprema) saveProof(database, certificate, true);
    }
  });
  return db;
}

/** Returns the link to it from the results page. */
export async function keepResult(name: string, finding: Finding): Promise<string> {
  writeFileSync(join(FOLDER, `${name}.json`), await exportFinding(finding, { format: 'json' }));
  return `../../results/${name}.json`;
}

/** Replaces what stands between `<!-- name -->` and `<!-- end of name -->`. */
export function rewriteSection(name: string, text: string): void {
  const page = join(ROOT, 'docs/reference/results.md');
  const [before, rest] = readFileSync(page, 'utf8').split(`<!-- ${name} -->`);
  writeFileSync(page, `${before}<!-- ${name} -->\n${text}\n${rest.slice(rest.indexOf(`<!-- end of ${name} -->`))}`);
}
