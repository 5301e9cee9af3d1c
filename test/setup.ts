import { afterAll } from 'vitest';
import { killChildren } from './helpers.js';

afterAll(killChildren);
