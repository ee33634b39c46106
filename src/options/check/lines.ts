// The check's lines about a Reddit tab. Those about the API come from the worker.
import type { CheckLine } from '../../messages';
import type { TabCheck } from '../../tab';
import { plural } from '../../ui/format';

type Outcome = [result: CheckLine['result'], detail: string];

const LAST_RESORT = 'last-resort';
const MEANWHILE = 'Meanwhile, right-click a name or use the toolbar button’s look-up.';

function names({ authors, badges, surfaces }: TabCheck): Outcome {
  if (!badges) return ['failed', `None of ${plural(authors, 'name')} got a badge. ${MEANWHILE}`];
  if (surfaces.every((surface) => surface === LAST_RESORT))
    return ['failed', 'This page’s layout is new to Sidenote. Its fallback placed the badges, and may miss some.'];
  return ['passed', `Sidenote knows this page’s layout, and placed ${plural(badges, 'badge')}.`];
}

function visibility({ badges, visibleBadges }: TabCheck): Outcome {
  if (!badges) return ['not tried', 'This needs a badge.'];
  const share = `${visibleBadges} of ${badges} can be seen.`;
  return visibleBadges * 2 > badges ? ['passed', share] : ['failed', `${share} The page hides the rest. ${MEANWHILE}`];
}

function panel({ isPanelVisible }: TabCheck): Outcome {
  if (isPanelVisible === null) return ['not tried', 'It could not be opened just now.'];
  return isPanelVisible
    ? ['passed', 'It opens, and can be seen.']
    : ['failed', 'The page hides it. Meanwhile, use the toolbar button’s look-up.'];
}

const LINES = { 'Names on the page': names, Badges: visibility, 'The panel': panel };

const NEEDS_A_TAB = 'This needs a tab with a thread or the queue of a subreddit that you moderate.';

/**
 * `tab` is undefined when there is no Reddit tab, and null when it does not answer.
 * `whyNoBadges` is a cause that is known to keep badges off it.
 */
export function linesAbout(tab?: TabCheck | null, whyNoBadges?: string): CheckLine[] {
  function outcomeOf(judge: (tab: TabCheck) => Outcome): Outcome {
    if (tab === undefined) return ['not tried', NEEDS_A_TAB];
    if (tab === null && judge === names) return ['failed', 'Sidenote is not running in the Reddit tab. Refresh it.'];
    if (tab === null) return ['not tried', 'The tab did not answer.'];
    if (!tab.badges && whyNoBadges) return ['not tried', whyNoBadges];
    return tab.authors || tab.badges ? judge(tab) : ['not tried', NEEDS_A_TAB];
  }
  return Object.entries(LINES).map(([name, judge]) => {
    const [result, detail] = outcomeOf(judge);
    return { name, result, detail };
  });
}
