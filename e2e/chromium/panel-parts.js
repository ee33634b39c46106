// The panel's fields, and the set-ups that several of its tests share.
import { addHistories } from '../reddit/histories.js';
import { notesIn, pageOf } from '../reddit/notes.js';
import { SUBREDDIT, THREAD } from '../reddit/seed.js';
import { openPanel, panel } from './fixtures.js';

export const tick = (page, name) => page.getByRole('checkbox', { name, exact: true });
export const type = (page, name) => page.getByRole('radio', { name, exact: true });
export const days = (page) => page.getByRole('spinbutton', { name: 'Days' });
export const message = (page) => page.getByRole('textbox', { name: 'Message to the user' });
export const save = (page) => panel(page).getByRole('button', { name: /^Save/ });
export const lines = (page) => panel(page).getByRole('listitem');
export const status = (page) => panel(page).getByRole('status');

export async function visit(page, user) {
  await page.goto(THREAD);
  await openPanel(page, user);
}

/** Adds notes to those on the wiki. */
export function addNotes(world, notes) {
  world.put(SUBREDDIT, 'usernotes', pageOf([...notesIn(world.text(SUBREDDIT)), ...notes]));
}

/** A team with types that have ban lengths, a macro, and whatever `change` does to its page of settings. */
export function setUpTeam(world, change = () => {}) {
  addHistories(world);
  const toolbox = JSON.parse(world.text(SUBREDDIT, 'toolbox'));
  change(toolbox);
  world.put(SUBREDDIT, 'toolbox', JSON.stringify(toolbox));
}

/** Keeps Reddit's replies to these requests back until the returned function is called. */
export function holdBack(world, pattern) {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  world.fail(pattern, (perform) => released.then(perform), Infinity);
  return release;
}
