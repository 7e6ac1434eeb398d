// States of the show for the console's pure parts. The browser tests meet the real ones.
export const cell = (number) => ({
  number,
  column: String(number),
  role: 'test',
  source: 'harbour',
  seconds: 15,
  segments: [
    { name: 'clip', seconds: 10, kind: 'clip' },
    { name: 'vote', seconds: 5, kind: 'vote' },
  ],
});

export const viewer = (id, seat, more) => ({ id, seat, votes: 0, ...more });

export const seat = (number, more) => ({
  seat: number,
  viewer: viewer(`v${number}`, number),
  status: 'present',
  admitted: true,
  awaited: true,
  ...more,
});

export const device = (name, kind, grade, more) => ({ name, kind, grade, reason: 'Why.', ...more });

export const ready = {
  phase: 'ready',
  cell: 1,
  reason: null,
  pause: null,
  warnings: [],
  problems: [],
  allowed: ['go'],
  design: { name: 'small', file: 'design.yaml', rehearsal: false },
  panel: 1,
  begun: false,
  skipped: 0,
  blind: true,
  left: { session: 300, test: 600, end: 1500 },
  current: null,
  next: cell(1),
  rest: null,
  seats: [seat(1), seat(2)],
  viewers: [viewer('v1', 1), viewer('v2', 2)],
  patterns: ['bars'],
  health: [device('screen', 'output', 'good'), device('record', 'record', 'good')],
};

export const idle = { ...ready, phase: 'idle', design: null, next: null, allowed: [], health: [] };

export const playing = {
  ...ready,
  phase: 'running',
  begun: true,
  cell: 3,
  allowed: [],
  current: { ...cell(3), segment: 0, segmentSecondsLeft: 4 },
  next: cell(4),
};

export const paused = (cause, reason = null) => ({
  ...ready,
  ...{ phase: 'paused', begun: true, pause: { cause }, reason },
});

export const resting = (secondsLeft) => ({
  ...ready,
  ...{ phase: 'rest', begun: true, rest: { seconds: 900, secondsLeft } },
});

export const finished = { ...ready, phase: 'finished', begun: true, next: null, allowed: [] };

export const stillToAnswer = [viewer('v1', 1, { questions: { after: { answered: 0, of: 1 } } })];

export const screening = { running: true, ring: 7, rings: 20, seats: [1, 2], answered: [1] };
