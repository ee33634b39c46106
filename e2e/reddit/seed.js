// The practice Reddit as it starts. Every account, user and note is made up.
import { madeUpNotes, pageOf } from './notes.js';
import { World } from './world.js';

export const MODERATOR = 'mod_demo';
export const SUBREDDIT = 'PracticeGarden';
export const THREAD = `https://www.reddit.com/r/${SUBREDDIT}/comments/p1/title/`;

const daysAgo = (days) => Math.floor(Date.now() / 1000) - days * 86_400;

export const gardenNotes = () => [
  {
    user: 'SeedSeller99',
    text: 'Shop link again, after two warnings',
    type: 'spamwarn',
    time: daysAgo(3),
    link: 'l,p1,c2',
  },
  {
    user: 'SeedSeller99',
    text: 'Asked in modmail to stop linking their shop',
    type: 'spamwatch',
    time: daysAgo(40),
    moderator: 'mod_second',
  },
  { user: 'SeedSeller99', text: 'Posts mostly about one brand', time: daysAgo(200) },
  { user: 'CompostSage', text: 'Patient with beginners', type: 'gooduser', time: daysAgo(90), link: 'l,p1' },
  { user: 'thorny_reply', text: '3 day ban, rule 1', type: 'ban', time: daysAgo(12) },
  { user: 'thorny_reply', text: 'Name-calling in the mulch thread', type: 'abusewarn', time: daysAgo(30) },
  { user: 'plant-fact-bot', text: 'Unrequested bot', type: 'botban', time: daysAgo(400) },
];

export function createWorld({ filler = 0 } = {}) {
  const world = new World();
  world.addAccount(MODERATOR, { [SUBREDDIT]: ['all'], PracticeKitchen: ['wiki', 'posts'], a_1: ['all'] });
  world.addAccount('mod_second', { [SUBREDDIT]: ['all'] });
  world.addAccount('mod_no_wiki', { [SUBREDDIT]: ['posts'] });
  world.addAccount('plain_reader', {});
  world.put(SUBREDDIT, 'usernotes', pageOf([...gardenNotes(), ...madeUpNotes(filler, 1, daysAgo(4))]));
  world.put(
    'PracticeKitchen',
    'usernotes',
    pageOf([{ user: 'SeedSeller99', text: 'Sells pans here', type: 'spamwatch', time: daysAgo(8) }]),
  );
  return world;
}
