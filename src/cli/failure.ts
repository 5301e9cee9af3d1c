import { inspect } from 'node:util';
import { InputError, messageOf, PolicyError, RunError } from '../core/errors.js';
import { lacksWorkingDirectory, NO_WORKING_DIRECTORY } from '../runs/executors/working-directory.js';
import { EXIT, note } from './output.js';

/** One message and an exit code. A signal's exit code, once set, stands. */
export async function reportFailure(error: unknown, database: string | undefined): Promise<void> {
  const isHomeless = lacksWorkingDirectory(error);
  const isExpected = error instanceof InputError || error instanceof RunError;
  const message = `${messageOf(error)}${isExpected ? '' : ' (this is a bug; set ADVERSARY_DEBUG=1 for details)'}`;
  note(`error: ${isHomeless ? NO_WORKING_DIRECTORY : message}`);
  if (process.env.ADVERSARY_DEBUG) note(inspect(error));
  if (error instanceof PolicyError && error.instance) {
    const words = (await import('./policy-failure.js')).savedTrigger(error, database);
    if (words) note(words);
  }
  if (process.exitCode !== EXIT.interrupted && process.exitCode !== EXIT.terminated)
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failure;
}
