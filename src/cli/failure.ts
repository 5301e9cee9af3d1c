import { InputError, messageOf, PolicyError, RunError } from '../errors.js';
import { EXIT, note } from './output.js';

/** One message and an exit code. A signal's exit code, once set, stands. */
export async function reportFailure(error: unknown, database: string | undefined): Promise<void> {
  const isExpected = error instanceof InputError || error instanceof RunError;
  note(`error: ${messageOf(error)}${isExpected ? '' : ' (this is a bug; set ADVERSARY_DEBUG=1 for details)'}`);
  if (process.env.ADVERSARY_DEBUG && error instanceof Error) note(error.stack ?? '');
  if (error instanceof PolicyError && error.instance)
    (await import('./policy-failure.js')).saveTrigger(error, database);
  process.exitCode ||= error instanceof InputError ? EXIT.badInput : EXIT.failure;
}
