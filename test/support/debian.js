import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

// The Debian packages that tests need, each with a program or a file that shows it is there.
const packages = {
  'arduino-core-avr': '/usr/share/arduino/hardware/arduino/avr/cores/arduino/Arduino.h',
  'avr-libc': '/usr/lib/avr/include/avr/io.h',
  avrdude: 'avrdude',
  'busybox-static': '/usr/share/doc/busybox-static',
  chromium: 'chromium',
  ffmpeg: 'ffmpeg',
  'fonts-noto-cjk': '/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc',
  'fonts-wqy-microhei': '/usr/share/fonts/truetype/wqy/wqy-microhei.ttc',
  'g++': 'g++',
  'gcc-avr': 'avr-g++',
  git: 'git',
  iproute2: 'ip',
  'liblo-tools': 'oscsend',
  'libsimavr-dev': '/usr/include/simavr/sim_avr.h',
  'libwayland-dev': '/usr/share/wayland/wayland.xml',
  make: 'make',
  ngspice: 'ngspice',
  ola: 'olad',
  openssl: 'openssl',
  'poppler-utils': 'pdftotext',
  'python3-scipy': '/usr/lib/python3/dist-packages/scipy/__init__.py',
  'qemu-system-x86': 'qemu-system-x86_64',
  socat: 'socat',
  systemd: 'systemd-analyze',
  'texlive-latex-recommended': '/usr/share/texlive/texmf-dist/tex/latex/booktabs/booktabs.sty',
  tshark: 'tshark',
  'wayland-protocols': '/usr/share/wayland-protocols',
  weston: 'weston',
};

export function findProgram(name) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

export function hasPackage(name) {
  const sign = packages[name];
  if (!sign) throw new Error(`Add ${name} to test/support/debian.js.`);
  return sign.startsWith('/') ? existsSync(sign) : Boolean(findProgram(sign));
}

export const missingPackages = () => Object.keys(packages).filter((name) => !hasPackage(name));
