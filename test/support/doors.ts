import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { systemClock } from '../../src/common/clock.js';
import { startRemote } from '../../src/remote/start.js';
import { rigSchema } from '../../src/rig/schema.js';
import { token } from '../remote/theatre.js';

/** Opens HTTP and OSC, in this process and on free ports, on the show of a theatre. */
export async function openDoors({ show }) {
  const config = { ...rigSchema.parse({}).remote, port: 0 };
  const remote = await startRemote({
    ...{ controller: show, token, clock: systemClock, log: pino({ level: 'silent' }) },
    config: { ...config, osc: { ...config.osc, port: 0 } },
  });
  onTestFinished(() => remote.close());
  return remote;
}
