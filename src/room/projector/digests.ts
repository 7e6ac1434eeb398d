// What goes before the first command on a connection to a projector that has a password.
import { sha256 } from '../../common/sha256.js';
import { createHash } from 'node:crypto';

export const md5Proof = (challenge: string, password: string): string =>
  createHash('md5').update(`${challenge}${password}`).digest('hex');

/** PJLink 2.10: each side gives 16 random bytes, in hexadecimal. */
export function sha256Proof(challenge: string, own: string, password: string): string {
  const mixed = (BigInt(`0x${challenge}`) ^ BigInt(`0x${own}`)).toString(16).padStart(32, '0');
  return own + sha256(`${mixed}${password}`);
}
