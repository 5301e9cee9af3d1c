import { CommanderError } from 'commander';
import { reportFailure } from './failure.js';
import { refuseLostFlags } from './flags.js';
import { EXIT } from './output.js';
import { buildProgram } from './program.js';

/** Runs one command line, and leaves its exit code in `process.exitCode`. */
export async function runCommand(words: readonly string[]): Promise<void> {
  const program = await buildProgram(words[0]);
  for (const command of program.commands) refuseLostFlags(command, words);
  let database: string | undefined;
  program.hook('preAction', (_, command) => {
    database = command.opts().db;
  });
  try {
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
    else await reportFailure(error, database);
  }
}
