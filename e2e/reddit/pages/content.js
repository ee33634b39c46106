// The made-up posts and comments that both designs show.
const post = (id, subreddit, author, title) => ({ id, subreddit, author, title });
const comment = (id, author, text, replies = []) => ({ id, author, text, replies });
export const mention = (name) => `<a href="/u/${name}">u/${name}</a>`;

export const paragraphs = (text) => `<p>${text.replaceAll('\n\n', '</p>\n<p>')}</p>`;

export const POSTS = [
  post('p1', 'PracticeGarden', 'FirstTomato', 'Why are my tomato leaves curling?'),
  post('p2', 'PracticeKitchen', 'SeedSeller99', 'The only pan you will ever need'),
  post('p3', 'SomebodyElses', 'SeedSeller99', 'A post in a subreddit that you do not moderate'),
  post('p4', 'PracticeGarden', 'CompostSage', 'A beginner’s guide to leaf mould'),
  post('p5', 'a_1', 'toString', 'A subreddit without a usernotes page'),
];

export const COMMENTS = [
  comment('c1', 'CompostSage', 'Usually heat or uneven watering. Water deeply in the morning, and mulch.', [
    comment('c6', 'FirstTomato', 'That fits, it has been very hot. Thank you!'),
  ]),
  comment('c2', 'SeedSeller99', 'You need better seeds. I happen to know a shop…', [
    comment('c3', '[deleted]', '[removed]', [comment('c7', 'thorny_reply', 'Nobody asked for your shop.')]),
  ]),
  comment('c4', 'plant-fact-bot', 'Did you know? The tomato is a berry.'),
  comment(
    'c5',
    'quiet_weeder',
    `Mine did the same last year, and recovered by August. So did those of ${mention('late_bloomer')}.`,
  ),
];

export const LATE_COMMENTS = [
  comment('c8', 'late_bloomer', 'Check under the leaves for aphids too.'),
  comment('c9', 'SeedSeller99', 'Or buy new seeds.'),
];

export const CONVERSATIONS = {
  m1: ['SeedSeller99', 'mod_second'],
  m2: ['quiet_weeder', 'mod_second'],
  m3: ['FirstTomato'],
  m4: ['sorry_sprout'],
};

export const LISTED_USERS = ['thorny_reply', 'quiet_weeder'];

export const permalink = ({ subreddit, id }) => `/r/${subreddit}/comments/${id}/title/`;

/** A test or benchmark can replace them: with `world.comments`, or with one by each of `world.authors`. */
export const commentsIn = (world) =>
  world.comments ?? world.authors?.map((author, i) => comment(`c${i}`, author, `Comment number ${i}.`)) ?? COMMENTS;

export const flatten = (comments) => comments.flatMap((each) => [{ ...each, replies: [] }, ...flatten(each.replies)]);

export const postsIn = (subreddit) =>
  POSTS.filter((each) => !subreddit || subreddit === 'mod' || each.subreddit.toLowerCase() === subreddit.toLowerCase());

export const postAt = (subreddit, id) => ({ ...(POSTS.find((each) => each.id === id) ?? POSTS[0]), id, subreddit });
