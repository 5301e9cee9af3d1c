import { afterAll } from 'vitest';
import { killChildren } from './helpers.js';

afterAll(killChildren);
// The notes on a file are warnings where a test gives no onNotice, and would bury the results.
process.removeAllListeners('warning');
