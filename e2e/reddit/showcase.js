// The practice Reddit of `npm start` and the pictures: a made-up user for each feature.
import { addHistories } from './histories.js';
import { notesIn, pageOf } from './notes.js';
import { COMMENTS } from './pages/content.js';
import { SUBREDDIT } from './seed.js';

export const TOUR = `
Things to try:
  SeedSeller99   a repeat offender: tick Remove and Ban, and take the next length
  SeedShopFan    is named in a note on SeedSeller99, so the badge says "alt?"
  CompostSage    has a pinned note
  quiet_weeder   has no notes: point at the comment, press Alt+N and type "of" for the team's usual note
  thorny_reply   has a note that is in Reddit's own notes too
  sorry_sprout   appeals a ban in Modmail: lift it with a note, or copy their history
The toolbar button leads to New, which lists what teammates have noted.`;

const hoursAgo = (hours) => Math.floor(Date.now() / 1000 - hours * 3600);
const bySecond = (user, hours, type, text, link) => ({
  user,
  time: hoursAgo(hours),
  type,
  text,
  link,
  moderator: 'mod_second',
});

const NEW_COMMENTS = [
  { id: 'c10', author: 'SeedShopFan', text: 'That shop is great. I am just a happy customer.', replies: [] },
];

const BAN_LENGTHS = { defaultBanDuration: 3, banDurationPresets: [1, 3, 7] };
const NAMED_MACROS = [
  {
    id: 'spam',
    title: 'Spam',
    message: 'You are banned from r/{subreddit} for advertising. You wrote:\n\n{body}',
    note: 'Spam: {url}',
    permanent: false,
    days: 7,
  },
];

function addNotes(world) {
  const inBoth = bySecond('thorny_reply', 3, 'abusewarn', 'Rude to a beginner again', 'l,p1,c7');
  const notes = [
    inBoth,
    bySecond('SeedSeller99', 150, null, 'Same shop as u/SeedShopFan, see https://example.com/seeds'),
    bySecond('CompostSage', 5000, null, '[pinned] Wrote our FAQ: ask before removing its links'),
    bySecond('sorry_sprout', 48, 'ban', 'Insults after a warning (banned for 7 days)'),
    ...['moss_boss', 'wandering_vine', 'tall_poppy'].map((user, i) =>
      bySecond(user, 1 + i, 'abusewarn', 'Off topic, rule 2'),
    ),
  ];
  world.put(SUBREDDIT, 'usernotes', pageOf([...notesIn(world.text(SUBREDDIT)), ...notes]), { author: 'mod_second' });
  const copy = world.addModNote({ subreddit: SUBREDDIT, user: inBoth.user, note: inBoth.text, operator: 'mod_second' });
  copy.created_at = inBoth.time;
}

function addAppeal(world) {
  const [name, date] = ['sorry_sprout', hoursAgo(48)];
  world.subreddit(SUBREDDIT).banned.set(name, { name, date, note: 'Insults', days: 7 });
  const ban = { type: 'BAN', action: 'banuser', details: '7 days', description: 'Insults', operator: 'mod_second' };
  world.addModNote({ subreddit: SUBREDDIT, user: name, ...ban }).created_at = date;
}

function addBanLadder(world) {
  const toolbox = JSON.parse(world.text(SUBREDDIT, 'toolbox'));
  const banMacros = { ...toolbox.banMacros, ...BAN_LENGTHS };
  const sidenote = { ...toolbox.sidenote, banMacros, savedBanMacros: NAMED_MACROS };
  world.put(SUBREDDIT, 'toolbox', JSON.stringify({ ...toolbox, sidenote }));
}

export function addShowcase(world) {
  addHistories(world);
  addBanLadder(world);
  addAppeal(world);
  addNotes(world);
  world.comments = COMMENTS.toSpliced(2, 0, ...NEW_COMMENTS);
  for (const { id, text } of NEW_COMMENTS) world.things.set(`t1_${id}`, { body: text, link_id: 't3_p1' });
}
