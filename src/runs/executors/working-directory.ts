import { messageOf } from '../../core/errors.js';

export const NO_WORKING_DIRECTORY = 'the working directory has been deleted; change to one that exists, and try again';

/** Node needs the directory to start any thread. Only the message survives the way from another thread. */
export function lacksWorkingDirectory(error: unknown): boolean {
  return /ENOENT.*uv_cwd/.test(messageOf(error));
}
