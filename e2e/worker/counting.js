// Scenes in which requests are counted, under Reddit's real limit.
import { pageOf } from '../reddit/notes.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { MINUTE, OLD, withNotes } from './moderator.js';
import { note } from './scene.js';

export const WINDOW = 10 * MINUTE;

export function counted(made) {
  const { world, me } = made;
  world.rateLimit = { requests: 100, windowMs: WINDOW };
  // The token exchange has a budget of its own.
  const spent = () => world.log.filter(({ account, path }) => account === me.name && !path.includes('/svc/')).length;
  const remaining = () => world.spend(me.name, 0).remaining;
  async function costOf(work) {
    const before = spent();
    await work();
    return spent() - before;
  }
  return { ...made, costOf, remaining, leave: (count) => world.spend(me.name, remaining() - count) };
}

/** The moderator has `count` subreddits, each with the same two notes. */
export function withSubreddits(count) {
  const made = counted(withNotes(OLD, note('a')));
  const others = Array.from({ length: count - 1 }, (_, i) => `Sub${i}`);
  for (const name of others) {
    made.world.accounts.get(made.me.name).moderates[name] = ['all'];
    made.world.put(name, 'usernotes', pageOf([OLD, note('a')]));
    made.world.put(name, 'toolbox', '{"ver":1}');
  }
  return { ...made, subreddits: [SUBREDDIT, ...others] };
}
