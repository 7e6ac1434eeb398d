import { isStandIn, type Viewer } from '../../design/viewer.js';
import type { CommandArgs, CommandName, ShowState } from '../../remote/api.js';
import { duration } from './format.js';
import { stillAnswering } from './status.js';

/** What the technician is asked before a command is sent. */
export interface Confirmation {
  title: string;
  /** What the command would do. */
  effects: string[];
  warnings?: string[];
  action: string;
  /** It cannot be undone. */
  grave: boolean;
  /** What is asked about, beyond the test and the panel. If it changes, the question lapses. */
  about?: string;
}

type Rules = {
  [Name in CommandName]?: (
    args: Partial<CommandArgs<Name>>,
    state: ShowState,
  ) => Confirmation | false;
};

const isMidRun = ({ begun, phase }: ShowState): boolean => begun && phase !== 'finished';

/** Asked before the panel in the room makes way. */
function leaving(
  state: ShowState,
  doing: string,
  action: string,
  kept: string,
): Confirmation | false {
  const { panel, left, phase } = state;
  if (isMidRun(state)) {
    const effects = [
      `Panel ${panel} has not finished: ${duration(left.test)} of cells are still to be shown.`,
      kept,
    ];
    return { title: `${doing} in the middle of a test?`, effects, action, grave: true };
  }
  const owing = phase === 'finished' ? stillAnswering(state) : [];
  return (
    owing.length > 0 && {
      title: `${doing} before everyone has answered?`,
      effects: [
        `The closing questions are still open for ${owing.join(', ')}.`,
        'Their phones will stop asking. You can enter their answers under Viewers.',
      ],
      action,
      grave: true,
    }
  );
}

const hasVoted = (viewer: string, { viewers }: ShowState): boolean =>
  viewers.some(({ id, votes }) => id === viewer && votes > 0);

/** What seating these viewers would do to votes that have been cast. */
function moves(given: Partial<Viewer>[], state: ShowState): string[] {
  return state.viewers.flatMap(({ id, seat, votes }) => {
    if (seat === undefined || votes === 0) return [];
    const own = given.find((viewer) => viewer.id === id);
    const taker = given.find((viewer) => viewer.seat === seat && viewer.id !== id)?.id;
    if (own?.seat !== undefined && own.seat !== seat)
      return `${id} has voted from seat ${seat}, and would move to seat ${own.seat}.`;
    if (taker === undefined) return [];
    return isStandIn(id) && !own && !isStandIn(taker) && !hasVoted(taker, state)
      ? `The votes cast so far from seat ${seat} would belong to ${taker}.`
      : `${id} has voted from seat ${seat}, and would lose it to ${taker}.`;
  });
}

function reseating(given: Partial<Viewer>[], state: ShowState): Confirmation | false {
  const changes = moves(given, state);
  return (
    changes.length > 0 && {
      title: `Change ${changes.length > 1 ? 'seats that have' : 'a seat that has'} voted?`,
      effects: [
        ...changes,
        'From the next vote, a press counts for whoever then has the seat. If earlier votes went to the wrong viewer, use “Correct who voted” under Review.',
      ],
      action: changes.length > 1 ? 'Change the seats' : 'Change the seat',
      grave: true,
    }
  );
}

const rules: Rules = {
  go(_, { phase, cell, rest, warnings }) {
    const about = `${phase} ${cell}`;
    if (rest && rest.secondsLeft > 0) {
      const effects = [
        `The panel has ${duration(rest.secondsLeft)} left of a rest of ${duration(rest.seconds)}.`,
      ];
      const [title, action] = ['End the rest early?', 'End the rest'];
      return { title, effects, warnings, action, grave: true, about: `early ${about}` };
    }
    const [title, action] = ['Before you start', 'Start anyway'];
    return warnings.length > 0 && { title, effects: [], warnings, action, grave: false, about };
  },
  load: ({ design }, state) =>
    leaving(
      state,
      'Load a design',
      'Load it',
      `Its votes are kept. If ${design} is another test, “${state.design?.name}” stops here until you load it again.`,
    ),
  panel: ({ number }, state) =>
    number !== state.panel &&
    leaving(
      state,
      `Change to panel ${number ?? state.panel + 1}`,
      'Change panel',
      'Its votes are kept, and it carries on if you change back. Until then, every press counts for the other panel.',
    ),
  seat: (viewer, state) => reseating([viewer], state),
  'seat-all': ({ viewers = [] }, state) => reseating(viewers, state),
  unseat: ({ id = '' }, state) =>
    isMidRun(state) &&
    hasVoted(id, state) && {
      title: `Is ${id} leaving?`,
      effects: [
        `Their votes so far are kept. Presses from their seat stop counting, and the cells that they miss are not shown to them again.`,
      ],
      action: 'They are leaving',
      grave: true,
    },
  consent: ({ viewer = '', given, panel }, state) =>
    given === false &&
    (panel ?? state.panel) === state.panel &&
    isMidRun(state) &&
    hasVoted(viewer, state) && {
      title: `Has ${viewer} withdrawn their consent?`,
      effects: [
        'Their presses stop counting, and the cells that they miss are not shown to them again.',
      ],
      action: 'They have withdrawn',
      grave: true,
    },
  erase: ({ viewer }) => ({
    title: `Erase ${viewer}?`,
    effects: [
      'Their id, details, consent, answers, vision result and votes go from the record and from its backups in the data folder, with any note, or answer of another viewer, that names them. The results will change, and this cannot be undone.',
      'Files that you have downloaded or copied elsewhere are not reached.',
    ],
    action: 'Erase for good',
    grave: true,
  }),
  projector: ({ action }, { phase }) =>
    phase === 'running' &&
    (action === 'off' || action === 'close') && {
      title: `${action === 'off' ? 'Switch the projectors off' : 'Close the shutters'} during a cell?`,
      effects: ['The cell on screen will not count.'],
      action: action === 'off' ? 'Switch off' : 'Close them',
      grave: true,
    },
  blind: ({ on }, { blind }) =>
    blind &&
    on === false && {
      title: 'Turn blind mode off?',
      effects: [
        'Every console will show conditions, hidden orders and scores. The record notes that this was done.',
      ],
      action: 'Reveal',
      grave: false,
    },
};

/** These take the screen or the keypads from a vision screening. */
const endScreening: CommandName[] = [
  'go',
  'load',
  'panel',
  'pattern',
  'instructions',
  'roll-call',
  'vision',
  'erase',
];

export function confirmationFor<Name extends CommandName>(
  name: Name,
  args: Partial<CommandArgs<Name>>,
  state: ShowState,
): Confirmation | undefined {
  const asked = rules[name]?.(args, state) || undefined;
  if (!state.vision?.running || !endScreening.includes(name)) return asked;
  const lost = 'The vision screening will stop, and nobody will get a result.';
  const own = { title: 'Stop the vision screening?', action: 'Stop it', ...asked };
  return {
    ...own,
    effects: [...(asked?.effects ?? []), lost],
    grave: true,
    about: `vision ${asked?.about}`,
  };
}
