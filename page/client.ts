import type { Draft, Refusal } from '../src/api/explore/protocol.js';

export const SERVER_GONE =
  'the server does not answer. If it was ended, run "adversary explore" again as before, and this tab will go on';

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

/** Takes on the address of a later server for the same files, if there is one. See workspace.ts. */
export async function followServer(): Promise<void> {
  try {
    const secret = Uint8Array.from(sessionStorage.getItem('secret')?.match(/../g) ?? [], (hex) =>
      Number.parseInt(hex, 16),
    );
    const key = await crypto.subtle.importKey('raw', secret, 'AES-GCM', false, ['decrypt']);
    const sealed = Uint8Array.from(await ask<number[]>('/again/token'));
    const token = await crypto.subtle.decrypt({ name: 'AES-GCM', iv: sealed.slice(0, 12) }, key, sealed.slice(12));
    history.replaceState(null, '', `/${new TextDecoder().decode(token)}/`);
  } catch {
    // The next request says what is wrong.
  }
}
