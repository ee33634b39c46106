import { exactTime } from '../../ui/format';
import { Alert } from '../../ui/parts';
import { hasLoss, WipeNotice } from '../../ui/WipeNotice';
import { some } from '../files/imported';
import { go } from '../route';
import { ageOf, gapIn } from './collection';
import type { Library } from './library';

/** What a search across all subreddits is missing, or has only from kept copies. */
export function Gaps({ loaded }: { loaded: Library }) {
  const all = [...loaded].map(([name, outcome]) => ({ name: `r/${name}`, ...outcome }));
  const lacking = all.filter(({ value }) => !value || gapIn(value));
  const waiting = lacking.filter(({ problem }) => problem?.kind === 'rate-limited');
  const unread = lacking.filter((each) => !waiting.includes(each));
  const kept = all.filter(({ value }) => value?.keptAt);
  const names = (list: typeof all) => some(list.map(({ name }) => name));
  const retryAt = waiting[0]?.problem?.retryAt;
  return (
    <>
      {all
        .filter(({ value }) => hasLoss(value))
        .map(({ name, value }) => (
          <Alert key={name}>
            <b>{name}</b>
            <WipeNotice view={value} go={go} />
          </Alert>
        ))}
      <Alert>{unread.length > 0 && `Could not be read whole: ${names(unread)}. Choose one to see why.`}</Alert>
      {waiting.length > 0 && (
        <p class="notice" role="status">
          Waiting for Reddit’s rate limit{retryAt && `, until ${exactTime(retryAt / 1000).slice(11, 16)}`}. Notes of{' '}
          {names(waiting)} may be missing until then.
        </p>
      )}
      {kept.length > 0 && (
        <p class="notice">
          Reddit could not be asked about {names(kept)}, so these are the copies kept in this browser.{' '}
          {kept.length > 1 ? 'The oldest of those' : `That of ${names(kept)}`} was last checked{' '}
          {ageOf(Math.min(...kept.map(({ value }) => value?.keptAt ?? 0)))}.
        </p>
      )}
    </>
  );
}
