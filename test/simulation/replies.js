// What simulated viewers give besides votes: consent, answers, and the keys of a vision screening.
import { directions } from '../../dist/video/picture.js';
import { normalGap } from '../../dist/vision/sizes.js';

export const screeningDistance = 6;

/** No two people give the same answer, so one that goes astray is found. */
export const answersOf = ({ panel, seat }) => ({
  before: { age: 10 * panel + seat },
  after: { remark: `Remark ${panel} ${seat}` },
});

export function simulatedReplies(day) {
  const { time, random, room, viewers } = day;
  const present = () =>
    viewers.people.filter(({ panel, intruder, gone }) => panel === day.panel && !intruder && !gone);
  const confirmed = [];
  let sent = 0;

  /** A phone sends what its page asks for until it is answered, and sometimes once more. */
  function reply(person) {
    const { seat, phone } = person;
    const { due, sitter } = day.show.formsAt(seat) ?? {};
    if (!due || person.sending || person.declines) return;
    const content = due === 'consent' ? { consent: true } : { answers: answersOf(person)[due] };
    const submission = { seat, phone, sitter, id: `r${++sent}`, ...content };
    person.sending = true;
    const attempt = () => {
      const { ok, error = 'unstored' } = (person.disconnect && day.show?.submit(submission)) || {};
      if (!ok && error === 'unstored') return time.after(250, attempt);
      person.sending = false;
      if (ok) confirmed.push({ person, ...submission });
      if (ok && random.odds(0.2)) time.after(random.between(0, 3000), attempt);
    };
    time.after(random.between(0, 400), attempt);
  }

  if (day.test.loaded.design.consent) {
    time.every(
      () => 300,
      () => day.show && present().forEach((person) => person.disconnect && reply(person)),
    );
  }

  let shown;
  /** Whoever is in seat 2 cannot see a gap that is less than twice that of normal sight. */
  function look({ gap }) {
    const isNew = gap && !shown;
    shown = gap;
    for (const { seat, phone } of isNew ? present() : []) {
      const misses = seat === 2 && gap.width < 2 * normalGap(screeningDistance);
      const key = 1 + ((directions.indexOf(gap.direction) + Number(misses)) % 4);
      time.after(random.between(200, 400), () => {
        const press = { seat, marks: [key], at: time.now(), id: `ring${++sent}`, device: 'keypad' };
        // Nobody answers a ring that has gone.
        if (shown !== gap) return;
        if (phone) day.show?.answerRing(seat, day.show.state().vision?.ring, key);
        else room.offer(press);
      });
    }
  }

  return { confirmed, look, present };
}
