import type { VNode } from 'preact';
import { ask, type Heading } from '../../messages';
import type { Problem } from '../../problems';
import { clockTime, exactTime, relativeTime } from '../format';
import { Alert, Button } from '../parts';

export const NEARLY_FULL = 0.9;

interface Props {
  view?: Heading;
  problems: (Problem | undefined)[];
  /** Shows a route of the options page. */
  go(route: string): void;
  /** More for the alert, which come first. */
  children?: VNode[];
}

export const explained = ({ message, retryAt }: Problem) =>
  retryAt ? `${message} The wait ends by ${clockTime(retryAt)}.` : message;

/** Everything about a subreddit that needs the moderator's eye. */
export function Notices({ view, problems, go, children }: Props) {
  const found = [...problems, view?.problem].filter((problem) => problem !== undefined);
  const messages = [...new Map(found.map((each) => [each.message, explained(each)])).values()];
  const isFull = found.some(({ kind }) => kind === 'full');
  const manage = (tab: string, text: string) => (
    <Button onClick={() => go(`notes/${view?.subreddit}/${tab}`)}>{text}</Button>
  );
  const archive = manage('make-room', 'Archive old notes…');
  return (
    <>
      {(children?.[0] || messages[0] || view?.wasPublic) && (
        <Alert>
          {children}
          {messages.map((message) => (
            <p key={message}>{message}</p>
          ))}
          {view?.readableAt && (
            <p>
              Showing the last readable revision, from {exactTime(view.readableAt)}.{' '}
              {manage('history', 'Preview and restore…')}
            </p>
          )}
          {isFull && view && archive}
          {view?.wasPublic && (
            <p>
              A notes page was public: anyone who could read the wiki could read it. Sidenote has made it
              moderator-only.{' '}
              <Button onClick={() => ask('dismissWasPublic', { subreddit: view.subreddit })}>Dismiss</Button>
            </p>
          )}
        </Alert>
      )}
      {view?.keptAt && (
        <p class="notice">These notes may be out of date: they are a copy kept {relativeTime(view.keptAt)}.</p>
      )}
      {!isFull && view?.fullness && view.fullness >= NEARLY_FULL ? (
        <p class="notice">
          The notes page is {Math.floor(view.fullness * 100)}% full. {archive}
        </p>
      ) : null}
    </>
  );
}
