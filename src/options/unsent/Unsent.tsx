// What the moderator asked for and the wiki does not have: changes that still wait, and alerts.
import { ask, type Unsent as Entry } from '../../messages';
import { isAlert } from '../../problems';
import { useLoaded } from '../../ui/useLoaded';
import { AlertList } from './AlertList';
import { WaitingList } from './WaitingList';

const LINES_SHOWN = 5;

const useEntries = () =>
  useLoaded(() => ask('unsent', { maxLines: LINES_SHOWN }), [], { staleOn: () => true }).value ?? [];

/** Another account's are only counted, among those that wait. */
const isOwnAlert = ({ problem, details }: Entry) => isAlert(problem) && details !== null;

/** The rows that are held in place belong to one account, so the caller gives each account its own `key`. */
export function Unsent() {
  const entries = useEntries();
  return (
    <section aria-label="Unsent notes and alerts">
      <AlertList entries={entries.filter(isOwnAlert)} />
      <WaitingList entries={entries.filter((entry) => !isOwnAlert(entry))} />
    </section>
  );
}

export function Alerts({ subreddits }: { subreddits: string[] }) {
  const isHere = ({ details }: Entry) => subreddits.includes(details?.subreddit ?? '');
  return <AlertList entries={useEntries().filter(isOwnAlert).filter(isHere)} />;
}
