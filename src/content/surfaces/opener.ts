import { OPENER, pathTo, type Surface } from './surface';

const KNOWN_ITEMS =
  'shreddit-post, shreddit-ad-post, shreddit-comment, shreddit-profile-comment, modmail-thread-wrapper';

// Any other place where Reddit marks a name for moderators, such as https://www.reddit.com/mod/SUB/log
export const opener: Surface = {
  id: 'opener',
  selector: OPENER,
  read: (item) =>
    item.closest(KNOWN_ITEMS)
      ? null
      : {
          user: item.getAttribute('user-name'),
          subreddit: item.getAttribute('subreddit-name'),
          link: pathTo(item.getAttribute('post-id'), item.getAttribute('thing-id')),
          anchor: item,
        },
};
