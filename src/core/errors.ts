/** The request or its input is wrong. The command line exits with 2. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Something failed while running. The command line exits with 3. */
export class RunError extends Error {
  override name = 'RunError';
}

/** A policy misbehaved. `instance` is the input that triggered it, where one is known. */
export class PolicyError extends RunError {
  override name = 'PolicyError';
  policy?: { name: string; params: Record<string, string>; hash?: string };
  instance?: { machines: number; jobs: { release: string; size: string }[] };
}

/** A policy did something to a job that the rules forbid. A policy counts jobs from 0, in the order of their arrival. */
export class WrongJob extends PolicyError {
  constructor(
    readonly job: number,
    readonly told: (name: string) => string,
  ) {
    super(told(`J${job + 1}`));
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs `read`, naming `place` in any complaint about the input. */
export function at<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${place}: ${error.message}`);
    throw error;
  }
}

/** A user's text, short and free of control characters, for use inside a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}
