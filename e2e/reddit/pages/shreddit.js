// Today's Reddit, reduced to the elements that surround a username.
import {
  COMMENTS,
  CONVERSATIONS,
  commentsIn,
  flatten,
  LATE_COMMENTS,
  LISTED_USERS,
  mention,
  POSTS,
  paragraphs,
  permalink,
  postAt,
  postsIn,
} from './content.js';

const AGE = '<span class="created-separator">•</span><time>3 hr. ago</time>';
const profileLink = (name) => `<a href="/user/${name}/">${name}</a>`;
const opener = (user, subreddit, attributes, inner) =>
  `<mod-notes-opener user-name="${user}" subreddit-name="${subreddit}" ${attributes}>${inner}</mod-notes-opener>`;

/** Reddit's ways of wrapping a post's name. */
const CREDIT_BARS = {
  usual: (before, name, after) =>
    `<div slot="credit-bar" class="line">${before}<span slot="authorName">${name}</span>${after}</div>`,
  nameless: (before, _, after) => `<div slot="credit-bar" class="line">${before}${after}</div>`,
  list: (before, name, after) =>
    `<ul slot="credit-bar" class="line"><li>${before}</li><li class="line">${name}</li><li>${after}</li></ul>`,
  thread: (before, name, after) => `<div id="pdp-credit-bar" class="line">${before}${name}${after}</div>`,
};

function post(item, { bar = 'usual', isQueue = false, isAd = false, isCard = true } = {}) {
  const { id, author, subreddit, title } = item;
  const tag = isAd ? 'shreddit-ad-post' : 'shreddit-post';
  const card = bar === 'list' ? 'rpl-hovercard' : 'faceplate-hovercard';
  const link = `<${card}>${profileLink(author)}</${card}>`;
  const name = isQueue ? opener(author, subreddit, `post-id="t3_${id}" thing-id="t3_${id}"`, link) : link;
  return `<${tag} id="t3_${id}" author="${author}" subreddit-name="${subreddit}" permalink="${permalink(item)}" ${isQueue ? 'view-context="ModQueue"' : ''}>
    ${isCard ? `<a slot="full-post-link" href="${permalink(item)}" aria-label="${title}"></a>` : ''}
    ${CREDIT_BARS[bar](`<a href="/r/${subreddit}/">r/${subreddit}</a>`, name, isAd ? '<span>Promoted</span>' : AGE)}
    ${isCard ? `<h2 slot="title">${title}</h2>` : `<h1 slot="title">${title}</h1>`}</${tag}>`;
}

const AD = post({ ...POSTS[0], id: 'ad', author: 'an_advertiser', title: 'Hoses, half price' }, { isAd: true });

function comment({ id, author, text, replies }, parent, isQueue = false) {
  const isDeleted = author === '[deleted]';
  const wrap = (inner) =>
    isQueue ? opener(author, parent.subreddit, `post-id="t3_${parent.id}" thing-id="t1_${id}"`, inner) : inner;
  const name = `<span class="author-hovercard-trigger"><faceplate-tracker noun="comment_author">${profileLink(author)}</faceplate-tracker></span>`;
  const path = `/r/${parent.subreddit}/comments/${parent.id}/comment/${id}/`;
  const link = isDeleted ? '' : `permalink="${path}"`;
  return `<shreddit-comment author="${author}" thingid="t1_${id}" postid="t3_${parent.id}" ${link} ${isQueue ? 'view-context="ModQueue"' : ''}>
    <details open><summary><div slot="commentAvatar">${isDeleted ? '' : wrap(`<a href="/user/${author}/" aria-label="Avatar"></a>`)}</div>
    <div slot="commentMeta" class="line">${isDeleted ? '<span>[deleted]</span>' : wrap(name)}<span>•</span><a href="${path}"><time>2 hr. ago</time></a></div></summary>
    <div class="body"><div class="md" slot="comment">${paragraphs(text)}</div>${replies.map((reply) => comment(reply, parent)).join('')}</div></details></shreddit-comment>`;
}

const profileComment = (
  name,
  item,
) => `<shreddit-profile-comment comment-id="t1_c2" href="/r/${item.subreddit}/comments/${item.id}/comment/c2/?context=3">
  <div class="line"><a href="/r/${item.subreddit}/">r/${item.subreddit}</a> <a href="${permalink(item)}">${item.title}</a></div>
  <div class="line" id="poster-info-t1_c2">${profileLink(name)}<span>commented 2 hr. ago</span></div><div class="md"><p>A comment.</p></div></shreddit-profile-comment>`;

const profileHeading = (name) =>
  `<div data-testid="profile-main"><h1>${name}</h1><p data-testid="profile-prefixed-name"> u/${name} </p></div>`;

const MESSAGES = {
  m3: `A message about ${mention('thorny_reply')}.`,
  m4: 'I have read the rules now, and I am sorry. May I come back?',
};

function modmail(id) {
  const message = (name) =>
    `<div class="line">${opener(name, 'PracticeGarden', `trigger-source="modmail-username" conversation-id="ModmailConversation_${id}"`, `<a>${name}</a>`)}${AGE}</div><p>${MESSAGES[id] ?? 'A message.'}</p>`;
  const links = Object.entries(CONVERSATIONS).map(
    ([other, [name]]) => `<a href="/mail/all/${other}">Conversation with ${name}</a>`,
  );
  // The third has lost the usual wrapper.
  const wrapper = id === 'm3' ? 'section' : 'modmail-thread-wrapper';
  return `<nav>${links.join('')}</nav><${wrapper}>${CONVERSATIONS[id].map(message).join('')}</${wrapper}>`;
}

function searchResult({ id, author, text }, isLinked) {
  const context = { subreddit: { name: POSTS[0].subreddit }, comment: { id: `t1_${id}`, post_id: 't3_p1' } };
  const tracked = (inner) =>
    `<search-telemetry-tracker data-faceplate-tracking-context="${JSON.stringify(context).replaceAll('"', '&quot;')}">${inner}</search-telemetry-tracker>`;
  const unit = (inner) => `<div data-testid="search-sdui-comment-unit">${inner}</div>`;
  const content = `<div data-testid="search-comment-content"><div class="line"><faceplate-hovercard>${isLinked ? profileLink(author) : `<a href="#">${author}</a>`}</faceplate-hovercard>${AGE}</div><p>${text}</p></div>`;
  return isLinked ? unit(tracked(content)) : tracked(unit(content));
}

const logRow = (action, target) =>
  `<tr><td>1 hr. ago</td><td>${profileLink('mod_second')}</td><td>Users</td><td>${action}</td><td>${target}</td></tr>`;

const bannedRow = (name, i) =>
  `<div class="line"><div slot="USERNAME${i}">${profileLink(name)}</div><div slot="MODERATOR${i}">${profileLink('mod_second')}</div></div>`;

const SIDEBAR = `<aside><h2>Moderators</h2>${profileLink('mod_second')} <a href="${permalink(POSTS[3])}">Start here</a></aside>`;

const joined = (items, draw) => items.map((item) => draw(item)).join('');

/** Each is a path's pattern, and a function from the world and the pattern's groups to the page's main part. */
export const routes = [
  [
    /^\/more\/(\w+)\/(\w+)/,
    (_, subreddit, id) => joined(LATE_COMMENTS, (each) => comment(each, postAt(subreddit, id))),
  ],
  [
    /^\/r\/(\w+)\/comments\/(\w+)/,
    (world, subreddit, id) =>
      `${post(postAt(subreddit, id), { isCard: false })}${joined(commentsIn(world), (each) => comment(each, postAt(subreddit, id)))}
      <button data-more="/more/${subreddit}/${id}">View more comments</button>${AD}`,
  ],
  [/^\/r\/\w+\/new/, () => post(POSTS[0], { bar: 'list' }) + post(POSTS[3], { bar: 'thread' })],
  [/^\/search/, () => searchResult(COMMENTS[0], true) + searchResult(COMMENTS[1], false)],
  [/^\/r\/(\w+)/, (_, subreddit) => joined(postsIn(subreddit), post) + AD],
  [
    /^\/mod\/(?:(\w+)\/)?queue/,
    (_, subreddit) =>
      joined(
        postsIn(subreddit).filter(({ id }) => id !== 'p3'),
        (each) => post(each, { isQueue: true }),
      ) + comment(flatten(COMMENTS)[2], POSTS[0], true),
  ],
  [
    /^\/mod\/(\w+)\/log/,
    (_, subreddit) =>
      `<mod-log-page><table class="mod-log-table">${logRow('Edit wiki', 'usernotes')}${logRow('Ban user', profileLink('quiet_weeder'))}</table></mod-log-page>
      <div class="line">Removed a comment by ${opener('thorny_reply', subreddit, 'post-id="t3_p1" thing-id="t1_c7"', profileLink('thorny_reply'))}</div>`,
  ],
  [/^\/mod\/\w+\/banned/, () => `<h2>Banned users</h2>${LISTED_USERS.map(bannedRow).join('')}`],
  // A profile that hides its posts.
  [/^\/user\/([\w-]+)\/submitted/, (_, name) => profileHeading(name)],
  [
    /^\/user\/([\w-]+)/,
    (_, name) =>
      `${profileHeading(name)}${joined(
        POSTS.filter(({ author }) => author === name),
        post,
      )}${profileComment(name, POSTS[0])}${profileComment(name, POSTS[2])}`,
  ],
  [/^\/mail\/\w+\/(m[1-4])/, (_, id) => modmail(id)],
  [/^\//, () => joined(POSTS, (each) => post(each, { bar: 'nameless' })) + AD],
];

export const shell = (bar, main, isDark) =>
  `<html lang="en" class="${isDark ? 'theme-dark' : ''}"><body><shreddit-app><header>${bar}</header><main>${main}</main>${SIDEBAR}</shreddit-app>`;
