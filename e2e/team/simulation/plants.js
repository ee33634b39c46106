// Faults to plant in a run, which show that each of the judge's counts can rise.
import { json } from '../../reddit/replies.js';

/** Has `answer` stand between each moderator and their worker. */
const intercepting = (answer) => (_, clients) => {
  for (const client of clients) {
    const ask = client.ask.bind(client);
    client.ask = (request, input) => answer(request, input, ask);
  }
};

/** Passes each change made in a panel through `alter`, which gives the changes to make in its place. */
const tampering = (alter) =>
  intercepting(async (request, input, ask) => {
    if (request !== 'change') return ask(request, input);
    for (const [i, change] of alter(input.change).entries())
      await ask(request, { ...input, id: `${input.id}${i ? '-b' : ''}`, change });
    return null;
  });

export const PLANTS = {
  'archives are thrown away': {
    raises: 'lost',
    plant: tampering((change) => (change.kind === 'move' && change.archived ? [] : [change])),
  },
  'an edit adds a note': {
    raises: 'lost',
    plant: tampering((change) => [change.kind === 'edit' ? { kind: 'add', note: change.to } : change]),
  },
  'overwrites are not offered back': {
    raises: 'lost',
    plant: intercepting((request, input, ask) => (request === 'recentChanges' ? [] : ask(request, input))),
  },
  'a retry adds the note again': {
    raises: 'doubled',
    plant: tampering((change) =>
      change.kind === 'add' ? [change, { ...change, note: { ...change.note, time: change.note.time + 1 } }] : [change],
    ),
  },
  'pages are never locked': {
    raises: 'public',
    plant(world) {
      const locked = () => json({ kind: 'wikipagesettings', data: { permlevel: 2, listed: true, editors: [] } });
      world.faults.unshift({ pattern: /wiki\/settings/, kind: locked, times: Infinity });
    },
  },
};
