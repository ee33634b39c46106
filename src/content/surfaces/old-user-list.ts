import { userIn } from '../../codec/links';
import type { Surface } from './surface';

// https://old.reddit.com/r/SUB/about/banned  /about/muted  /about/contributors  /about/moderators
export const oldUserList: Surface = {
  id: 'old-user-list',
  selector: '.usertable span.user > a',
  read: (name) => ({
    user: userIn(name.getAttribute('href')),
    subreddit: /^\/r\/(\w+)\/about\//.exec(location.pathname)?.[1],
    link: null,
    name,
    anchor: name,
  }),
};
