import type { Surface } from './surface';

// https://old.reddit.com/r/SUB/  /r/SUB/comments/POST/  /r/mod/about/modqueue  /user/NAME/
export const oldThing: Surface = {
  id: 'old-thing',
  selector: '.thing[data-author]:not([data-promoted=true])',
  read(item) {
    const name = item.querySelector(':scope > .entry')?.querySelector('.tagline a.author');
    return {
      user: item.getAttribute('data-author'),
      subreddit: item.getAttribute('data-subreddit'),
      link: item.getAttribute('data-permalink'),
      name,
      anchor: name,
    };
  },
  content(item) {
    const isComment = item.matches('[data-fullname^=t1_]');
    // Outside its thread, a comment is headed by its post's title.
    const threadTitle = item.closest('.commentarea') && document.querySelector('#siteTable > .link a.title');
    return {
      isComment,
      title: item.querySelector(':scope > :is(.entry, .parent) a.title') ?? threadTitle,
      body: item.querySelector(':scope > .entry .md'),
      linksTo: isComment ? null : item.getAttribute('data-url'),
    };
  },
};
