// A technician who runs the day, and who, like the room, does anything at all while it is rough.
import { answersOf, screeningDistance } from './replies.js';
import { shortestFaultMs } from './room.js';

function mishaps(day) {
  const { time, random, room, venue, outputs, viewers } = day;
  const { faults } = outputs;
  const output = () => random.pick(venue.rig.outputs).name;
  const later = (low, high) => time.now() + random.between(low, high);
  const lose = () => faults.losing.set(output(), later(1, random.pick([40, 40, 130, 900])));
  let latestFault;
  const forAWhile = (isSo, set) => {
    if (isSo) return;
    set(true);
    time.after(random.between(shortestFaultMs, 2000), () => set(false));
  };
  return [
    ...[lose, lose, lose, lose],
    () => (faults.cableUntil = later(1, 300)),
    () => (faults.diskUntil = later(100, 1200)),
    () => (faults.hostUntil = later(50, 500)),
    () => random.pick([faults.kill, faults.cards.get(output())])?.(),
    () => forAWhile(room.truth.hubAway, room.setHubAway),
    () => {
      const fault = random.pick(['shutter', 'projector', 'signal']);
      // The technician may end a fault early. Its timer must not then cut the next one short.
      const set = (on) => {
        if (on) latestFault = set;
        if (latestFault === set) room.setProjector(on ? fault : 'right');
      };
      forAWhile(!venue.projector || room.truth.projector !== 'right', set);
    },
    () => (random.pick(viewers.people).offlineUntil = later(100, 3000)),
    () => viewers.addIntruder(),
    () => day.restart(random.pick(['crash', 'stop'])),
    () => day.failCommits(1 + random.below(4)),
  ];
}

function whims(day, run) {
  const { random, test } = day;
  const cell = () => 1 + random.below(6);
  return [
    () => run('pause'),
    () => run('panic'),
    () => run('go'),
    () => run('replay'),
    () => run('replay', { cell: cell() }),
    () => run('skip', { reason: 'A whim', cell: random.odds(0.5) ? cell() : undefined }),
    () => run('scene', { name: random.pick(['house', 'rest', 'vote']) }),
    () => run('projector', { action: random.pick(['close', 'open']) }),
    () => run('load', { design: 'design.yaml' }),
    () => run('panel', { number: 1 + random.below(test.panels) }),
    () => run('blind', { on: random.odds(0.5) }),
    () => run(random.pick(['roll-call', 'instructions'])),
    () => run('vision', { distance: screeningDistance }),
    () => run('pattern', { name: 'off' }),
    () => run('note', { text: 'A note' }),
  ];
}

/** Gives a function that says whether every panel is through. */
export function simulatedTechnician(day) {
  const { time, random, venue, viewers, test } = day;
  const finished = new Set();
  const done = new Set();
  let working = false;

  async function run(name, args) {
    const { show } = day;
    if (name === 'go' && show.state().phase !== 'running') day.goes.push(time.now());
    const result = await show.dispatch(name, args, { via: 'cli' });
    day.told(`${name} ${JSON.stringify(args ?? {})}: ${result.message}`);
    if (day.show === show) day.look();
    if (name === 'replay' || name === 'skip') finished.clear();
    return result.ok;
  }

  /** Does a job until it has succeeded once. True if it is done. */
  async function once(job, name, args) {
    const key = `${day.panel} ${job}`;
    if (!done.has(key) && (await run(name, args))) done.add(key);
    return done.has(key);
  }

  const { present } = day.replies;

  /** Enters who has declined, and the forms of those who have no phone. */
  async function typeInForms() {
    for (const person of test.loaded.design.consent ? present() : []) {
      const { id, seat, phone, declines } = person;
      if (phone && !declines) continue;
      const whose = venue.named ? { viewer: id } : { seat };
      if (!(await once(`consent ${seat}`, 'consent', { ...whose, given: !declines }))) return false;
      if (declines) continue;
      const answers = answersOf(person).before;
      if (!(await once(`answers ${seat}`, 'answers', { ...whose, answers }))) return false;
      person.typedIn = answers;
    }
    return true;
  }

  const withdrawer = () =>
    viewers.people.find(
      (it) => it.withdraws && !it.erased && (it.gone || (it.hasVoted && it.panel === day.panel)),
    );

  /** An erasure that fails is run again, until the id is not known. */
  async function erase(person) {
    person.gone = true;
    const { ok, error, message } = await day.show.dispatch(
      'erase',
      { viewer: person.id },
      { via: 'cli' },
    );
    day.told(`erase: ${ok || message.replace(/^\S+: /, '')}`);
    person.erased = ok || error === 'invalid';
  }

  async function prepare() {
    const seated = present().map(({ id, given }) => ({ id, seat: given }));
    if (venue.named && !(await once('seat', 'seat-all', { viewers: seated }))) return false;
    if (!(await typeInForms())) return false;
    return venue.voting !== 'paper' || once('paper', 'on-paper');
  }

  async function putRight() {
    const people = present();
    let right = true;
    for (const { id, seat, given } of people) {
      if (seat !== given) right &&= await once(id, 'correct', { viewer: id, seat });
    }
    if (venue.named || done.has(`${day.panel} name`) || random.odds(0.5)) return right;
    const named = people.map(({ seat }) => ({ id: `n${day.panel}${seat}`, seat }));
    if (await once('name', 'seat-all', { viewers: named }))
      people.forEach((it, i) => (it.id = named[i].id));
    return right;
  }

  async function typeInSheets() {
    const asked = day.show
      .history()
      .showings.filter((it) => it.asked)
      .map(({ column }) => column);
    const marks = present().flatMap(({ id, declines, sheet = [] }) =>
      [...(declines ? [] : sheet)]
        .filter(([column]) => asked.includes(column))
        .map(([column, { marks }]) => ({ viewer: id, column, marks })),
    );
    return marks.length === 0 || run('paper', { marks });
  }

  async function attend() {
    const { phase, allowed, vision } = day.look();
    if (phase === 'idle') return run('load', { design: 'design.yaml' });
    if (!(await prepare()) || !day.show) return;
    if (allowed.includes('erase') && withdrawer()) return erase(withdrawer());
    if (phase !== 'finished') finished.delete(day.panel);
    if (phase !== 'ready' && random.odds(0.1)) await putRight();
    if (day.room.truth.projector === 'shutter' && random.odds(0.3))
      await run('projector', { action: 'open' });
    // A rest is when a technician has time for second thoughts.
    if (phase === 'rest' && day.isRough() && random.odds(0.3)) return run('replay');
    if (allowed.includes('go') && phase !== 'running') return run('go');
    if (phase !== 'finished' || day.isRough()) return;
    if (venue.screens && !done.has(`${day.panel} vision`))
      return once('vision', 'vision', { distance: screeningDistance });
    if (venue.screens && vision?.running) return;
    const seen = day.show.history().showings.length > 0;
    if (seen && !((await putRight()) && (await typeInSheets()))) return;
    finished.add(day.panel);
    const next = [1, 2].slice(0, test.panels).find((panel) => !finished.has(panel));
    if (next) await run('panel', { number: next });
  }

  time.every(
    () => random.between(100, 500),
    async () => {
      if (!day.show || working === day.show) return;
      working = day.show;
      await attend().finally(() => (working = false));
    },
  );
  const kinds = [
    mishaps(day),
    whims(day, async (name, args) => (name !== 'go' || (await prepare())) && run(name, args)),
  ];
  const calm = random.pick([300, 800, 2500]);
  time.every(
    () => random.between(1, 2 * calm),
    () => {
      if (day.show && day.isRough()) {
        const event = random.pick(random.pick(kinds));
        day.told(`  ${String(event).replace(/\s+/g, ' ').slice(0, 90)}`);
        event();
      }
    },
  );
  return () => finished.size === test.panels;
}
