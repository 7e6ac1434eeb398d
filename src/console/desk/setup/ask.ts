import type { Answered, RequestName, Sent } from '../../../scaffold/setup/schemas.js';
import type { Client } from '../client.js';

/** Rejects with a Refusal. */
export const ask = <Name extends RequestName>(
  client: Client,
  name: Name,
  sent: Sent<Name>,
): Promise<Answered<Name>> => client.ask(`setup/${name}`, sent);
