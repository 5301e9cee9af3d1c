import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** One folder for the whole suite, removed at its end. */
export default function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'adversary-test-'));
  process.env.TEST_SCRATCH = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
