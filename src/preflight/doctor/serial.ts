import { accessSync, constants, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../common/problem.js';
import type { Rig } from '../../rig/schema.js';
import { type Finding, findingsOn } from './finding.js';

const finding = findingsOn('serial');

/** Lists the USB serial ports, and checks the rig's. None is opened, since that resets a board. */
export function examineSerial({ keypads }: Rig): { ports: string[]; findings: Finding[] } {
  const ports = [
    ...entries('/dev', /^(tty(ACM|USB)\d+|cu\.usb.*|greyroom-.*)$/),
    ...entries('/dev/serial/by-id', /./),
  ];
  const list =
    ports.length > 0 ? ['USB serial ports:', ...ports] : ['There is no USB serial port.'];
  const verdict =
    'port' in keypads ? judge(keypads.port) : finding('good', 'This rig needs no serial port.');
  return { ports, findings: [verdict, finding('note', list.join('\n'))] };
}

function entries(folder: string, pattern: RegExp): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => pattern.test(name))
      .sort()
      .map((name) => join(folder, name));
  } catch {
    return [];
  }
}

function judge(port: string): Finding {
  const bad = (why: string): Finding => finding('bad', `The keypads' port ${port} ${why}`);
  const choose = 'set "port" to one that is listed here.';
  try {
    if (!statSync(port).isCharacterDevice()) return bad(`is not a serial port: ${choose}`);
    accessSync(port, constants.R_OK | constants.W_OK);
    return finding('good', `The keypads' port ${port} is there, and this user may use it.`);
  } catch (error) {
    return codeOf(error) === 'EACCES'
      ? bad('is denied to this user. Add the user to the group "dialout", and log in again.')
      : bad(`is missing. Plug the board in, or ${choose}`);
  }
}
