import type { Loss, SubredditFacts } from '../messages';
import { exactTime, plural, relativeTime } from './format';
import { Button } from './parts';

/** What was lost, by whose save, and when. */
export function describeLoss({ page, by, wasRemoved, missing }: Loss) {
  const what = missing === undefined ? 'its settings' : missing ? plural(missing, 'note') : 'its content';
  if (wasRemoved) return `The page ${page} was removed, and lost ${what}.`;
  if (!by) return `The page ${page} has lost ${what}.`;
  const when = `${relativeTime(by.time)} (${exactTime(by.time).slice(0, 16)})`;
  return `The page ${page} lost ${what} in a save by ${by.author ? `u/${by.author}` : 'an unknown account'}, ${when}.`;
}

/** Whether the notice shows. */
export const hasLoss = (view?: SubredditFacts & { losses?: Loss[] }) =>
  Boolean(view?.losses?.length || view?.readableAt || view?.problem?.kind === 'damaged');

interface Props {
  view?: SubredditFacts & { losses?: Loss[] };
  /** Shows a route of the options page. */
  go(route: string): void;
}

/** A paragraph for an alert. */
export function WipeNotice({ view, go }: Props) {
  if (!view || !hasLoss(view)) return null;
  return (
    <p>
      {view.losses?.map(describeLoss).join(' ')}{' '}
      {view.readableAt ? `Showing the last readable revision, from ${exactTime(view.readableAt)}. ` : ''}
      <Button onClick={() => go(`notes/${view.subreddit}/history`)}>Preview and restore…</Button>
    </p>
  );
}
