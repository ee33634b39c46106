import { isAside, isInText, isLabelledAd, nameIn, PROFILE_LINK } from './names';
import { OPENER, outsideWrappers, ownPart, type Surface, subredditIn } from './surface';

// https://www.reddit.com/r/SUB/  /r/SUB/comments/POST/  /user/NAME/  /mod/queue  /mod/SUB/queue
export const post: Surface = {
  id: 'post',
  selector: 'shreddit-post, [author][subreddit-name][permalink]',
  read(item) {
    // An ad has the same attributes.
    if (item.localName !== 'shreddit-post' && (isAside(item) || isLabelledAd(item))) return null;
    const user = item.getAttribute('author');
    const link = item.getAttribute('permalink');
    const isAuthor = (each: Element) =>
      nameIn(each)?.toLowerCase() === user?.toLowerCase() && !isInText(each) && !isAside(each);
    const name = ownPart(item, '[slot=authorName] a') ?? [...item.querySelectorAll(PROFILE_LINK)].find(isAuthor);
    const anchor = outsideWrappers(name ?? ownPart(item, `[slot=credit-bar] ${OPENER}`));
    return {
      user,
      subreddit: item.getAttribute('subreddit-name') ?? subredditIn(link),
      link,
      name,
      // Some feeds show no name.
      anchor: anchor ?? ownPart(item, '.created-separator'),
      position: anchor ? 'afterend' : 'beforebegin',
    };
  },
  content: (item) => ({
    // A queue can show a comment in a post's element.
    isComment: item.id.startsWith('t1_'),
    title: ownPart(item, '[slot=title]'),
    body: ownPart(item, '[slot=text-body]'),
    linksTo: item.getAttribute('content-href'),
  }),
};
