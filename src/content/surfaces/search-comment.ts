import { profileOf } from './names';
import { outsideWrappers, pathTo, type Surface } from './surface';

const CONTEXT = 'data-faceplate-tracking-context';
const TRACKER = `search-telemetry-tracker[${CONTEXT}*='"post_id"']`;

function contextOf(item: Element) {
  try {
    return JSON.parse((item.querySelector(TRACKER) ?? item.closest(TRACKER))?.getAttribute(CONTEXT) ?? '');
  } catch {
    return null;
  }
}

const text = (value: unknown) => (typeof value === 'string' ? value : null);

// https://www.reddit.com/search/?q=WORD&type=comments
export const searchComment: Surface = {
  id: 'search-comment',
  selector: '[data-testid=search-sdui-comment-unit]',
  read(item) {
    const links = item.querySelectorAll(
      '[data-testid=search-comment-content] :is(faceplate-hovercard, rpl-hovercard) a',
    );
    const name = [...links].find((link) => link.textContent.trim());
    if (!name) return null;
    const { subreddit, comment } = contextOf(item) ?? {};
    return {
      // The link can be a mere `#`.
      user: profileOf(name) ?? name.textContent.trim().replace(/^u\//, ''),
      subreddit: text(subreddit?.name),
      link: pathTo(text(comment?.post_id), text(comment?.id)),
      name,
      anchor: outsideWrappers(name),
    };
  },
  content: () => ({ isComment: true }),
};
