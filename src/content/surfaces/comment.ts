import { OPENER, outsideWrappers, ownPart, type Surface, subredditIn, titleOfPost } from './surface';

// https://www.reddit.com/r/SUB/comments/POST/  /mod/queue  /mod/SUB/queue
export const comment: Surface = {
  id: 'comment',
  selector: 'shreddit-comment, [author][thingid]',
  read(item) {
    const link = item.getAttribute('permalink');
    const meta = link && ownPart(item, '[slot=commentMeta]');
    if (!meta) return null;
    const name = meta.querySelector('[noun=comment_author] a');
    const anchor = outsideWrappers(name ?? meta.querySelector(OPENER));
    return { user: item.getAttribute('author'), subreddit: subredditIn(link), link, name, anchor };
  },
  content: (item) => ({
    isComment: true,
    title: titleOfPost(item.getAttribute('postid')),
    body: ownPart(item, '[slot=comment]'),
  }),
};
