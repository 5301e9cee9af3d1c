import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';

/** Turns each published schema into a module that checks it, so that no command has to load a schema compiler. */
export function compileSchemas(from: string, to: string): void {
  const ajv = new Ajv({ allowUnionTypes: true, code: { source: true } });
  const files = readdirSync(from).filter((file) => file.endsWith('.schema.json'));
  for (const file of files) ajv.addSchema(JSON.parse(readFileSync(join(from, file), 'utf8')), file);
  mkdirSync(to, { recursive: true });
  for (const file of files)
    writeFileSync(join(to, file.replace('.schema.json', '.cjs')), standalone.default(ajv, ajv.getSchema(file)));
}
