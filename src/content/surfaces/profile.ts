import type { Surface } from './surface';

const PREFIXED_NAME = '[data-testid=profile-prefixed-name]';
const PROFILE_PAGE = /^\/u(?:ser)?\/([\w-]+)(?:\/\w*)?\/?$/;

/** Stands for the subreddit until the worker has said which has notes on the user. */
const ANY_SUBREDDIT = '*';

// https://www.reddit.com/user/NAME/  https://old.reddit.com/user/NAME/comments/
export const profile: Surface = {
  id: 'profile',
  selector: `${PREFIXED_NAME}, h1`,
  givesWay: true,
  read(item) {
    const owner = PROFILE_PAGE.exec(location.pathname)?.[1];
    if (!owner || (document.querySelector(PREFIXED_NAME) ?? item) !== item) return null;
    // The address changes before the page does, so the two must agree. Our badge is no part of the text.
    const texts = [...item.childNodes].map((node) => (node instanceof Text ? node.data : ''));
    const user = texts.join('').trim().replace(/^u\//, '');
    if (user.toLowerCase() !== owner.toLowerCase()) return null;
    return { user, subreddit: ANY_SUBREDDIT, link: null, anchor: item, position: 'beforeend', isProfile: true };
  },
};
