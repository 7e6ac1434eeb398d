import type { Problem } from '../../common/problem.js';

export interface Answer {
  /** The technician was asked first, and it went no further. */
  unsent?: true;
  ok: boolean;
  message: string;
  problems?: Problem[];
}

/** What the server said against a request, or that it could not be reached. */
export class Refusal extends Error implements Answer {
  readonly ok = false;
  readonly problems?: Problem[];

  constructor(message: string, problems?: Problem[]) {
    super(message);
    this.problems = problems;
  }
}

export interface Client {
  /** These reject with a Refusal. */
  get<T>(path: string, signal?: AbortSignal): Promise<T>;
  ask<T>(path: string, sent: object): Promise<T>;
  download(path: string, saveAs: string): Promise<void>;
  /** Never rejects, and never retries: a command must not run twice. */
  post(path: string, body: BodyInit): Promise<Answer>;
}

export function makeClient(token: string): Client {
  async function request(path: string, init?: RequestInit): Promise<Response> {
    const headers = { Authorization: `Bearer ${token}`, 'Greyroom-Client': 'console' };
    const response = await fetch(`/api/${path}`, { ...init, headers }).catch(() => {
      throw new Refusal('The controller did not answer. Check the state before you try again.');
    });
    if (response.ok) return response;
    const { message, problems } = (await response.json().catch(() => ({}))) as Partial<Answer>;
    throw new Refusal(message ?? `The controller answered ${response.status}.`, problems);
  }

  return {
    get: async <T>(path: string, signal?: AbortSignal) =>
      (await (await request(path, { signal })).json()) as T,
    ask: async <T>(path: string, sent: object) =>
      (await (await request(path, { method: 'POST', body: JSON.stringify(sent) })).json()) as T,
    async download(path, saveAs) {
      const href = URL.createObjectURL(await (await request(path)).blob());
      Object.assign(document.createElement('a'), { href, download: saveAs }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },
    post: (path, body) =>
      request(path, { method: 'POST', body })
        .then((response) => response.json() as Promise<Answer>)
        .catch((error: Error) => (error instanceof Refusal ? error : new Refusal(error.message))),
  };
}
