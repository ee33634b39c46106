import type { VNode } from 'preact';
import { ask, type SubredditFacts } from '../../messages';
import { editorAddress, isPassing, type Problem } from '../../problems';
import { clockTime, relativeTime } from '../format';
import { Alert, Button } from '../parts';
import { hasLoss, WipeNotice } from '../WipeNotice';

export const NEARLY_FULL = 0.9;

interface Props {
  view?: SubredditFacts;
  problems: (Problem | undefined)[];
  /** Shows a route of the options page. */
  go(route: string): void;
  /** More for the alert, which come first. */
  children?: VNode[];
}

export const explained = ({ message, retryAt, kind }: Problem) =>
  retryAt && kind !== 'closed' ? `${message} The wait ends by ${clockTime(retryAt)}.` : message;

/** Each message once. An outage or the rate limit is one problem, whatever has met it. */
function distinct(problems: (Problem | undefined)[]) {
  const found = problems.filter((problem) => problem !== undefined);
  return [...new Map(found.map((each) => [isPassing(each) ? each.kind : each.message, each])).values()];
}

/** Everything about a subreddit that needs the moderator's eye. */
export function Notices({ view, problems, go, children }: Props) {
  const found = distinct([...problems, view?.problem]);
  const subreddit = view?.subreddit ?? '';
  const fullness = view?.fullness ?? 0;
  const archive = <Button onClick={() => go(`notes/${subreddit}/make-room`)}>Archive old notes…</Button>;
  const age = view?.keptAt && `These notes may be out of date: they are a copy kept ${relativeTime(view.keptAt)}.`;
  const lines = [
    ...(children ?? []),
    ...found.map((problem) => (
      <p key={problem.message}>
        {explained(problem)} {view && problem.kind === 'full' && archive}
        {view && problem.kind === 'closed' && (
          <a href={editorAddress(subreddit)} target="_blank" rel="noreferrer">
            Open the wiki editor
          </a>
        )}
      </p>
    )),
  ];
  if (hasLoss(view)) lines.push(<WipeNotice view={view} go={go} />);
  if (view?.wasPublic) {
    lines.push(
      <p>
        A notes page was public: anyone who could read the wiki could read it. Sidenote has made it moderator-only.{' '}
        <Button onClick={() => ask('dismissWasPublic', { subreddit })}>Dismiss</Button>
      </p>,
    );
  }
  return (
    <>
      {lines[0] ? (
        <Alert>
          {lines}
          {age && <p>{age}</p>}
        </Alert>
      ) : (
        age && <p class="notice">{age}</p>
      )}
      {fullness >= NEARLY_FULL && !found.some(({ kind }) => kind === 'full') && (
        <p class="notice">
          The notes page is {Math.floor(fullness * 100)}% full. {archive}
        </p>
      )}
    </>
  );
}
