import { userIn } from '../../codec/links';
import { outsideWrappers, pathTo, type Surface, subredditIn } from './surface';

// https://www.reddit.com/user/NAME/  /user/NAME/comments/
export const profileComment: Surface = {
  id: 'profile-comment',
  selector: 'shreddit-profile-comment',
  read(item) {
    const address = item.getAttribute('href');
    const name = item.querySelector('[id^=poster-info-t1_] a:is([href*="/user/"], [href*="/u/"])');
    return {
      user: userIn(name?.getAttribute('href')),
      subreddit: subredditIn(address),
      link: pathTo(/\/comments\/(\w+)/.exec(address ?? '')?.[1], item.getAttribute('comment-id')),
      name,
      anchor: outsideWrappers(name),
    };
  },
  content: (item) => ({ isComment: true, body: item.querySelector('.md') }),
};
