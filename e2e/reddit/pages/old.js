// Old Reddit, reduced to the elements that surround a username.
import {
  COMMENTS,
  commentsIn,
  flatten,
  LATE_COMMENTS,
  LISTED_USERS,
  POSTS,
  paragraphs,
  permalink,
  postAt,
  postsIn,
} from './content.js';

const author = (name) =>
  name === '[deleted]'
    ? '<span>[deleted]</span>'
    : `<a class="author" href="https://old.reddit.com/user/${name}">${name}</a>`;

function thing({ kind, fullname, name, subreddit, link, isPromoted = false, heading = '' }, entry, children = '') {
  const by = name === '[deleted]' ? '' : `data-author="${name}"`;
  return `<div class="thing ${kind}" ${by} data-subreddit="${subreddit}" data-fullname="${fullname}" data-permalink="${link}" data-promoted="${isPromoted}">
    <p class="parent">${heading}</p><div class="entry">${entry}<ul class="buttons"><li><a href="${link}">permalink</a></li></ul></div><div class="child">${children}</div></div>`;
}

const post = (item, isPromoted) =>
  thing(
    {
      kind: 'link',
      fullname: `t3_${item.id}`,
      name: item.author,
      subreddit: item.subreddit,
      link: permalink(item),
      isPromoted,
    },
    `<p class="title"><a class="title" href="${permalink(item)}">${item.title}</a></p>
    <p class="tagline">${isPromoted ? '<span>promoted</span>' : 'submitted <time>3 hours ago</time>'} by ${author(item.author)}<span class="userattrs"></span></p>`,
  );

/** Outside its thread, a comment is headed by its post's title. */
const comment = (item, parent, isInThread = false) =>
  thing(
    {
      kind: 'comment',
      fullname: `t1_${item.id}`,
      name: item.author,
      subreddit: parent.subreddit,
      link: `${permalink(parent)}${item.id}/`,
      heading: isInThread ? '' : `<a class="title" href="${permalink(parent)}">${parent.title}</a>`,
    },
    `<p class="tagline">[–] ${author(item.author)}<span class="userattrs"></span> <span>12 points</span> <time>2 hours ago</time></p><div class="md">${paragraphs(item.text)}</div>`,
    comments(item.replies, parent),
  );

const comments = (items, parent) => items.map((item) => comment(item, parent, true)).join('');
const posts = (items) => items.map((item) => post(item)).join('');
const AD = post({ ...POSTS[0], id: 'ad', author: 'an_advertiser', title: 'Hoses, half price' }, true);
const userRow = (name) =>
  `<tr><td><span class="user"><a href="/user/${name}/">${name}</a>&nbsp;(<b>1</b>)</span></td><td>3 days ago</td></tr>`;

const searchResult = (
  item,
) => `<div class="search-result"><a class="search-title" href="${permalink(item)}">${item.title}</a>
  <div><a class="search-comments" href="https://old.reddit.com${permalink(item)}">7 comments</a> <span class="search-author">by ${author(item.author)}</span>
  to <a class="search-subreddit-link" href="https://old.reddit.com/r/${item.subreddit}/">r/${item.subreddit}</a></div></div>`;

const logRow = ([subreddit, description]) =>
  `<tr class="modactions"><td><time>1 hour ago</time></td><td class="subreddit"><a href="/r/${subreddit}/">${subreddit}</a></td><td>${author('mod_second')}</td><td class="description">${description}</td></tr>`;
const LOG = [
  ['PracticeGarden', 'edited the wiki page usernotes'],
  ['PracticeGarden', `banned ${author('quiet_weeder')}`],
  [
    'PracticeKitchen',
    `removed <a href="${permalink(POSTS[1])}">link "comment by nobody on "pans" by me" by SeedSeller99</a>`,
  ],
  ['PracticeGarden', `removed <a href="${permalink(POSTS[0])}c7/">comment by thorny_reply on "Stand by me"</a>`],
];

const SIDEBAR = `<div class="side"><h1>About</h1><div>created by ${author('mod_second')} <time>9 years ago</time></div></div>`;

export const routes = [
  [/^(?:\/r\/(\w+))?\/search/, (_, subreddit) => postsIn(subreddit).map(searchResult).join('')],
  [/^\/r\/\w+\/about\/log/, () => `<table>${LOG.map(logRow).join('')}</table>`],
  [/^\/more\/(\w+)\/(\w+)/, (_, subreddit, id) => comments(LATE_COMMENTS, postAt(subreddit, id))],
  [
    /^\/r\/(\w+)\/comments\/(\w+)/,
    (world, subreddit, id) =>
      `<div id="siteTable">${post(postAt(subreddit, id))}</div><div class="commentarea">${comments(commentsIn(world), postAt(subreddit, id))}
      <button data-more="/more/${subreddit}/${id}">load more comments</button></div>`,
  ],
  [
    /^\/r\/(\w+)\/about\/modqueue/,
    (_, subreddit) =>
      posts(postsIn(subreddit).filter(({ id }) => id !== 'p3')) + comment(flatten(COMMENTS)[2], POSTS[0]),
  ],
  [
    /^\/r\/\w+\/about\/(banned|muted|contributors|moderators)/,
    (_, list) => `<h2>${list}</h2><div class="usertable"><table>${LISTED_USERS.map(userRow).join('')}</table></div>`,
  ],
  [
    /^\/user\/([\w-]+)/,
    (_, name) =>
      `<div class="side"><div class="titlebox"><h1>${name}</h1></div></div>` +
      posts(POSTS.filter((item) => item.author === name)) +
      comment({ ...COMMENTS[1], author: name, replies: [] }, POSTS[0]),
  ],
  [/^\/(?:r\/(\w+))?/, (_, subreddit) => AD + posts(postsIn(subreddit))],
];

export const shell = (bar, main, isDark) =>
  `<html lang="en"><body class="old ${isDark ? 'res-nightmode' : ''}"><header id="header">${bar}</header><main>${main}</main>${SIDEBAR}`;
