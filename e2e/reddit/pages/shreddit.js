// Today's Reddit, reduced to the elements that surround a username.
import {
  COMMENTS,
  CONVERSATIONS,
  commentsIn,
  flatten,
  LATE_COMMENTS,
  POSTS,
  permalink,
  postAt,
  postsIn,
} from './content.js';

const AGE = '<span class="created-separator">•</span><time>3 hr. ago</time>';
const profileLink = (name) => `<a href="/user/${name}/">${name}</a>`;
const opener = (user, subreddit, attributes, inner) =>
  `<mod-notes-opener user-name="${user}" subreddit-name="${subreddit}" ${attributes}>${inner}</mod-notes-opener>`;

function post(item, { showsName = true, isQueue = false, tag = 'shreddit-post', isCard = true } = {}) {
  const { id, author, subreddit, title } = item;
  const link = `<faceplate-hovercard>${profileLink(author)}</faceplate-hovercard>`;
  const name = isQueue ? opener(author, subreddit, `post-id="t3_${id}" thing-id="t3_${id}"`, link) : link;
  return `<${tag} id="t3_${id}" author="${author}" subreddit-name="${subreddit}" permalink="${permalink(item)}" ${isQueue ? 'view-context="ModQueue"' : ''}>
    ${isCard ? `<a slot="full-post-link" href="${permalink(item)}" aria-label="${title}"></a>` : ''}
    <div slot="credit-bar" class="line"><a href="/r/${subreddit}/">r/${subreddit}</a>${showsName ? `<span slot="authorName">${name}</span>` : ''}${AGE}</div>
    <h2>${title}</h2></${tag}>`;
}

const AD = post(
  { ...POSTS[0], id: 'ad', author: 'an_advertiser', title: 'Promoted: hoses, half price' },
  { tag: 'shreddit-ad-post' },
);

function comment({ id, author, text, replies }, parent, isQueue = false) {
  const isDeleted = author === '[deleted]';
  const wrap = (inner) =>
    isQueue ? opener(author, parent.subreddit, `post-id="t3_${parent.id}" thing-id="t1_${id}"`, inner) : inner;
  const name = `<span class="author-hovercard-trigger"><faceplate-tracker noun="comment_author">${profileLink(author)}</faceplate-tracker></span>`;
  const link = isDeleted ? '' : `permalink="/r/${parent.subreddit}/comments/${parent.id}/comment/${id}/"`;
  return `<shreddit-comment author="${author}" thingid="t1_${id}" postid="t3_${parent.id}" ${link} ${isQueue ? 'view-context="ModQueue"' : ''}>
    <details open><summary><div slot="commentAvatar">${isDeleted ? '' : wrap(`<a href="/user/${author}/" aria-label="Avatar"></a>`)}</div>
    <div slot="commentMeta" class="line">${isDeleted ? '<span>[deleted]</span>' : wrap(name)}<span>•</span><time>2 hr. ago</time></div></summary>
    <div class="body"><p>${text}</p>${replies.map((reply) => comment(reply, parent)).join('')}</div></details></shreddit-comment>`;
}

const profileComment = (
  name,
  item,
) => `<shreddit-profile-comment comment-id="t1_c2" href="/r/${item.subreddit}/comments/${item.id}/comment/c2/?context=3">
  <div class="line"><a href="/r/${item.subreddit}/">r/${item.subreddit}</a> ${item.title}</div>
  <div class="line" id="poster-info-t1_c2">${profileLink(name)}<span>commented 2 hr. ago</span></div><p>A comment.</p></shreddit-profile-comment>`;

function modmail(id) {
  const message = (name) =>
    `<div class="line">${opener(name, 'PracticeGarden', `trigger-source="modmail-username" conversation-id="ModmailConversation_${id}"`, `<a>${name}</a>`)}${AGE}</div><p>A message.</p>`;
  const links = Object.entries(CONVERSATIONS).map(
    ([other, [name]]) => `<a href="/mail/all/${other}">Conversation with ${name}</a>`,
  );
  return `<nav>${links.join('')}</nav><modmail-thread-wrapper>${CONVERSATIONS[id].map(message).join('')}</modmail-thread-wrapper>`;
}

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
      `<div class="line">Removed a comment by ${opener('thorny_reply', subreddit, 'post-id="t3_p1" thing-id="t1_c7"', profileLink('thorny_reply'))}</div>`,
  ],
  [
    /^\/mod\/\w+\/banned/,
    () => `<h2>Banned users</h2><p>No badges here: right-click a name.</p><p>${profileLink('thorny_reply')}</p>`,
  ],
  [
    /^\/user\/([\w-]+)/,
    (_, name) =>
      `<h2>u/${name}</h2>${joined(
        POSTS.filter(({ author }) => author === name),
        post,
      )}${profileComment(name, POSTS[0])}${profileComment(name, POSTS[2])}`,
  ],
  [/^\/mail\/\w+\/(m[12])/, (_, id) => modmail(id)],
  [/^\//, () => joined(POSTS, (each) => post(each, { showsName: false })) + AD],
];

export const shell = (bar, main, isDark) =>
  `<html lang="en" class="${isDark ? 'theme-dark' : ''}"><body><shreddit-app><header>${bar}</header><main>${main}</main></shreddit-app>`;
