import { afterEach, beforeEach, expect } from 'vitest';
import { leaks, notesOnWiki } from '../reddit/nxg.js';
import { MODERATOR, SUBREDDIT } from '../reddit/seed.js';
import { World } from '../reddit/world.js';
import { Client } from './client.js';
import { outcome, pass, startClock, stopClock, until } from './time.js';

export const EDIT = /POST .*wiki\/edit/;

export const note = (text, more) => ({
  user: 'Ann',
  text,
  time: 1_700_000_000,
  moderator: MODERATOR,
  type: null,
  link: null,
  ...more,
});
export const add = (text, more) => ({ kind: 'add', note: note(text, more) });
export const remove = (text, more) => ({ kind: 'remove', note: note(text, more) });
export const edit = (text, to, more) => ({ kind: 'edit', note: note(text, more), to: note(to, more) });
export const retype = (text, type) => ({ kind: 'edit', note: note(text), to: note(text, { type }) });
export const move = (text, archived, more) => ({
  kind: 'move',
  note: note(text, { archived: !archived, ...more }),
  archived,
});

let worlds = [];

/** Gives each test a fast clock, and fails any in which a note reached a public page. */
export function useScenes() {
  beforeEach(startClock);
  afterEach(() => {
    stopClock();
    const leaked = worlds.flatMap((world) => leaks(world, SUBREDDIT));
    worlds = [];
    expect(leaked).toEqual([]);
  });
}

/** A subreddit with an empty wiki, and the browsers of two of its moderators. */
export function scene() {
  const world = new World();
  worlds.push(world);
  const [me, mate] = [MODERATOR, 'mod_second'].map((name) => {
    world.addAccount(name, { [SUBREDDIT]: ['all'] });
    return new Client(world, name);
  });
  const notes = () => notesOnWiki(world, SUBREDDIT);
  return {
    world,
    me,
    mate,
    notes,
    texts: () =>
      notes()
        .map(({ text }) => text)
        .sort(),
    put: (page, text, options) => world.put(SUBREDDIT, page, text, options),
    revisions: (page) => world.page(SUBREDDIT, page)?.revisions ?? [],
  };
}

/** Waits until the clients have nothing left that goes by itself, and any late write has landed. */
export async function settle(...clients) {
  const areIdle = () => clients.every((client) => client.isIdle());
  do {
    await until(areIdle);
    await pass(5000);
  } while (!areIdle());
}

export async function save(client, ...changes) {
  for (const change of changes) await outcome(client.submit([change].flat()));
  await settle(client);
}

export const shownTo = async (client, user = 'Ann') =>
  (await outcome(client.view(user))).notes[0].map(({ text }) => text);

/** Plays `story` again and again, with the worker dying one step later each time, until it outlives the story. */
export async function atEveryStep(story, stride = 1) {
  for (let fatal = 1; ; fatal += stride) {
    let step = 0;
    await story(() => ++step === fatal);
    if (step < fatal) return expect(fatal).toBeGreaterThan(10);
  }
}
