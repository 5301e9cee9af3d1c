#!/usr/bin/env node
import { runCommand } from './run.js';

// A hunt outlives its terminal or its pipe: what cannot be printed is in the database anyway.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

await runCommand(process.argv.slice(2));

// A policy's stray timer or a half-closed socket must not keep a finished command alive.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
