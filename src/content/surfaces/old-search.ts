import { profileOf } from './names';
import { hrefIn, type Surface, subredditIn } from './surface';

// https://old.reddit.com/search?q=WORD  /r/SUB/search?q=WORD
export const oldSearch: Surface = {
  id: 'old-search',
  selector: '.search-result',
  read(item) {
    const name = item.querySelector('.search-author a.author');
    const link = hrefIn(item, 'a.search-comments');
    const subreddit = subredditIn(hrefIn(item, 'a.search-subreddit-link') ?? link ?? location.pathname);
    return name && { user: profileOf(name), subreddit, link, name, anchor: name };
  },
  content: (item) => ({ isComment: false, title: item.querySelector('a.search-title') }),
};
