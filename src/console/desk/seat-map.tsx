import type { VNode } from 'preact';
import type { SeatView, ShowState } from '../../remote/api.js';
import { marksText } from '../marks.js';
import { useDesk } from './desk.js';
import { classes } from './format.js';
import { keypadFaults } from './status.js';

/** The room from the back, with the screen at the top. */
export function SeatMap({ onPick }: { onPick?: (seat: number) => void }): VNode {
  const { state } = useDesk();
  const rows = [...new Set(state.seats.map(({ row }) => row))].sort((a, b) => a - b);
  const widest = Math.max(...state.seats.map(({ place }) => place));
  return (
    <div class="seat-map" style={{ '--places': widest }}>
      <div class="screen-edge">screen</div>
      {rows.map((row) => {
        const seats = state.seats.filter((seat) => seat.row === row);
        // Half-seat columns let a shorter row be centred.
        const indent = widest - Math.max(...seats.map(({ place }) => place));
        return (
          <div class="seat-row" key={row}>
            {seats.map((seat) => (
              <Seat
                key={seat.seat}
                {...{ seat, state, onPick }}
                column={indent + 2 * seat.place - 1}
              />
            ))}
          </div>
        );
      })}
    </div>
  );
}

interface SeatProps {
  seat: SeatView;
  state: ShowState;
  column: number;
  onPick?: (seat: number) => void;
}

/** Why a vote from this seat would not count, where someone may expect it to. */
function faultOf({ viewer, status }: SeatView, state: ShowState): string | undefined {
  if (viewer?.consent === 'declined') return 'declined';
  if (state.onPaper) return undefined;
  if (status === 'none') return viewer && 'no keypad';
  return keypadFaults[status];
}

function Seat({ seat, state, column, onPick }: SeatProps): VNode {
  const { viewer, marks } = seat;
  const fault = faultOf(seat, state);
  // A keypad is there, but its presses count for nobody.
  const remark =
    fault ?? (state.design && !seat.admitted && seat.status === 'present' && 'no viewer');
  const screening = state.vision?.running ? state.vision : undefined;
  const calling = Boolean(screening) || state.rollCall;
  const answered = screening ? screening.answered.includes(seat.seat) : seat.answered;
  const done = calling ? answered : seat.voted;
  const asked = screening ? screening.seats.includes(seat.seat) : seat.awaited;
  const awaited = !done && asked && (calling || (state.vote && !state.onPaper));
  const scale = state.design?.scale;
  const facts = [
    `Seat ${seat.seat}`,
    viewer?.id ?? 'empty',
    done && (calling ? 'answered' : 'voted'),
    remark,
    viewer?.failedVision && 'failed the vision screening',
    seat.distance !== undefined && `${seat.distance} picture heights from the screen`,
  ];
  const label = facts.filter(Boolean).join(', ');
  return (
    <button
      class={classes(
        'seat',
        viewer && 'taken',
        done && 'done',
        awaited && 'awaited',
        fault && 'faulty',
      )}
      style={{ gridColumn: `${column} / span 2` }}
      title={label}
      disabled={!onPick}
      onClick={() => onPick?.(seat.seat)}
    >
      <span class="spoken">{label}</span>
      <b aria-hidden>
        {seat.seat}
        {done && <span class="mark">{marks && scale ? marksText(scale, marks) : '✓'}</span>}
        {!done && viewer?.failedVision && <span class="mark warning">!</span>}
      </b>
      <bdi aria-hidden>{viewer?.id ?? (!remark && '\u00a0')}</bdi>
      {remark && <small aria-hidden>{remark}</small>}
    </button>
  );
}
