import type { Draft, Refusal } from '../src/api/explore/protocol.js';

const SERVER_GONE = 'the server does not answer. If it was ended, run "adversary explore" again';

export class Refused extends Error {
  constructor(
    message: string,
    readonly trigger?: Draft,
  ) {
    super(message);
  }
}

/** Routes are relative, so each request carries the token of the page's own address. */
export async function ask<T>(route: string, body?: object, signal?: AbortSignal): Promise<T> {
  const post = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
  let response: Response;
  let answer: unknown;
  try {
    response = await fetch(route, { ...(body && post), signal });
    answer = await response.json();
  } catch {
    throw new Refused(SERVER_GONE);
  }
  if (response.ok) return answer as T;
  throw new Refused((answer as Refusal).error, (answer as Refusal).trigger);
}
