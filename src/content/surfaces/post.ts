import { OPENER, outsideWrappers, ownPart, type Surface, subredditIn } from './surface';

// https://www.reddit.com/r/SUB/  /r/SUB/comments/POST/  /user/NAME/  /mod/queue  /mod/SUB/queue
export const post: Surface = {
  id: 'post',
  selector: 'shreddit-post',
  read(item) {
    const link = item.getAttribute('permalink');
    const name = ownPart(item, '[slot=credit-bar] [slot=authorName] a');
    const anchor = outsideWrappers(name ?? ownPart(item, `[slot=credit-bar] ${OPENER}`), item);
    return {
      user: item.getAttribute('author'),
      subreddit: item.getAttribute('subreddit-name') ?? subredditIn(link),
      link,
      name,
      // Some feeds show no name.
      anchor: anchor ?? ownPart(item, '.created-separator'),
      before: !anchor,
    };
  },
};
