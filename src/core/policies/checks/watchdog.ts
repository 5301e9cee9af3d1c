import { type Context, createContext, Script } from 'node:vm';

export const TIMED_OUT = Symbol('timed out');

let sandbox: { context: Context; call: Script } | undefined;

/** Runs synchronous work, and stops it even inside an endless loop. It is no security boundary. */
export function withinTime<T>(seconds: number, work: () => T): T | typeof TIMED_OUT {
  sandbox ??= { context: createContext({}), call: new Script('work()') };
  sandbox.context.work = work;
  try {
    return sandbox.call.runInContext(sandbox.context, { timeout: Math.ceil(seconds * 1000), displayErrors: false });
  } catch (error) {
    if ((error as { code?: string } | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return TIMED_OUT;
    throw error;
  }
}
