import { isoDay, nowInSeconds, plural } from '../../../ui/format';
import { NEARLY_FULL } from '../../../ui/panel/Notices';
import { inSlices } from '../../files/slices';
import type { Collection } from '../collection';
import type { TabProps } from '../tab';
import { useComputed } from '../useComputed';
import { Archive } from './Archive';
import { Chart } from './Chart';
import { fullAt, PACE_DAYS } from './statistics';

const TEN_YEARS = 10 * 365 * 86_400;

function forecast({ notes, fullness }: Collection) {
  if (fullness === null) return 'These notes are spread over as many pages as they need, so they cannot fill up.';
  const now = nowInSeconds();
  const time = fullAt(notes, fullness, now);
  const pace = `At the pace of the last ${PACE_DAYS} days`;
  const outlook =
    !time || time > now + TEN_YEARS
      ? `${pace} it will not fill within ten years.`
      : `${pace} it will be full around ${isoDay(time)}.`;
  return `The page is ${Math.floor(fullness * 100)}% full. ${outlook}`;
}

export function Overview(props: TabProps) {
  const { collection } = props;
  const { notes, fullness } = collection;
  const totals = useComputed(async () => {
    const users = new Set<string>();
    await inSlices(notes, ({ user }) => users.add(user.toLowerCase()));
    const archived = notes.filter((note) => note.archived).length;
    return `${plural(notes.length, 'note')} on ${plural(users.size, 'user')}, ${archived.toLocaleString('en')} archived`;
  }, [notes]);
  return (
    <>
      <section class="card stack">
        <h2>{totals ?? 'Counting…'}</h2>
        {fullness !== null && (
          <meter aria-label="How full the page is" value={fullness} high={NEARLY_FULL} optimum={0} />
        )}
        <p>{forecast(collection)}</p>
        {fullness !== null && (
          <p class="hint">Reddit gives the notes one wiki page of 1 MiB. Archived notes take up none of it.</p>
        )}
      </section>
      <Archive {...props} />
      <section class="card stack">
        <h2>Notes per month</h2>
        <Chart collection={collection} />
      </section>
    </>
  );
}
