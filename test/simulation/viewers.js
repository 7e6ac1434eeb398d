// Simulated viewers, with keypads that latch and phones that retry. Each press notes the truth.

export function simulatedViewers(day) {
  const { time, random, room, venue, test } = day;
  const presses = [];
  const people = [];
  const { min, max, marks: markCount } = test.loaded.planFor(1).scale;
  const drawMarks = () =>
    Array.from({ length: markCount }, () => min + random.below(max - min + 1));

  /** Sends a press until it is answered, and sometimes once more. */
  function deliver(press, offer) {
    presses.push(press);
    const attempt = () => {
      const outcome = offer();
      if (outcome === 'unstored') return time.after(250, attempt);
      press.answers.push(outcome);
      if (outcome === 'counted') press.person.hasVoted = true;
      if (random.odds(0.1)) time.after(random.between(0, 600), attempt);
    };
    time.after(day.isRough() && random.odds(0.15) ? random.between(0, 2500) : 5, attempt);
  }

  function press(person, trial) {
    // Nobody answers one VOTE once the next is on screen.
    if (day.trials.some(({ at }) => trial.at < at && at <= time.now())) return;
    const { seat, phone } = person;
    const [id, marks, at] = [`p${presses.length}`, drawMarks(), time.now()];
    const truth = { person, trial, marks, at, answers: [] };
    if (!phone) {
      return deliver({ ...truth, id }, () => room.offer({ seat, marks, at, id, device: 'keypad' }));
    }
    // A page that has not heard of the vote shows no ballot.
    if (!person.disconnect || !trial.showing) return;
    const vote = { seat, phone, marks, id, showing: trial.showing, madeBy: at, clock: trial.clock };
    const offer = () => (person.disconnect && day.show?.vote(vote)) || 'unstored';
    deliver({ ...truth, id: `browser-${seat}-${id}` }, offer);
  }

  /** Pages find the controller again by themselves. */
  function reconnect() {
    for (const person of people.filter(({ phone }) => phone)) {
      // Someone who never voted closes the page as they go. The others forget to.
      const open = person.panel === day.panel || person.hasVoted;
      const wanted = open && day.show && !(person.offlineUntil > time.now());
      if (person.disconnect && (!wanted || person.connectedTo !== day.show)) {
        if (person.connectedTo === day.show) person.disconnect();
        person.disconnect = undefined;
      }
      if (!wanted || person.disconnect) continue;
      person.connectedTo = day.show;
      person.disconnect = day.show.connectKeypad(person.seat, person.phone);
    }
  }

  for (let panel = 1; panel <= test.panels; panel++) {
    // The first two may take each other's seats.
    const swapped = venue.named && venue.seats.length > 1 && random.odds(0.25);
    for (const given of venue.seats) {
      const seat = swapped && given <= 2 ? 3 - given : given;
      const id = venue.named ? `viewer-${panel}${given}` : `panel${panel}-seat0${seat}`;
      const phone = venue.voting === 'phones' ? `phone-${panel}-${seat}` : undefined;
      const isOdd = given === 3 && random.odds(0.4);
      const declines = isOdd && Boolean(test.loaded.design.consent) && random.odds(0.6);
      const withdraws = isOdd && venue.named && !declines;
      people.push({ id, panel, given, seat, phone, declines, withdraws });
    }
  }
  time.every(() => 300, reconnect);

  return {
    people,
    presses,
    reconnect,
    /** Someone scans a card that is in use, and votes with it. */
    addIntruder() {
      const victim = people.find(
        ({ panel, phone, hasVoted }) => panel === day.panel && phone && hasVoted,
      );
      if (victim)
        people.push({
          panel: day.panel,
          seat: victim.seat,
          phone: `intruder-${people.length}`,
          intruder: true,
        });
    },
    asked(trial) {
      const windowMs = test.voteFrames * 40;
      const absent = day.isRough() && random.odds(0.1);
      for (const person of people) {
        const inRoom = person.panel === trial.panel && !person.intruder;
        if (absent || person.gone || !(inRoom || (person.phone && random.odds(0.5)))) continue;
        if (venue.voting === 'paper') {
          if (inRoom) (person.sheet ??= new Map()).set(trial.column, { trial, marks: drawMarks() });
          continue;
        }
        const times = day.isRough() ? random.pick([0, 1, 1, 1, 2]) : 1;
        const latest = day.isRough() ? windowMs + 80 : windowMs / 2;
        for (let i = 0; i < times; i++) {
          time.after(random.between(1, latest - (time.now() - trial.at)), () =>
            press(person, trial),
          );
        }
      }
    },
  };
}
