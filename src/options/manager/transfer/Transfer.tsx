import { isoDay, nowInSeconds, plural } from '../../../ui/format';
import { Button } from '../../../ui/parts';
import { download, toCsv, toJson } from '../../files/export';
import { ageOf, gapIn } from '../collection';
import type { TabProps } from '../tab';
import { Import } from './Import';

function Export({ collection }: TabProps) {
  const { subreddit, saved: notes, types, keptAt } = collection;
  const incomplete = gapIn(collection);
  const name = `usernotes-${subreddit}-${isoDay(nowInSeconds())}`;
  return (
    <section class="card stack">
      <h2>Export</h2>
      <p class="hint">
        {plural(notes.length, 'note')}, archived ones included. JSON keeps everything; CSV is for spreadsheets.
      </p>
      {collection.notes !== notes && <p>Changes that are not on the wiki yet are left out.</p>}
      {keptAt && <p>These come from the copy kept in this browser, last checked {ageOf(keptAt)}.</p>}
      {incomplete && <p class="alert">Some notes may be missing: {incomplete}.</p>}
      <div class="row">
        <Button onClick={async () => download(`${name}.json`, await toJson({ ...collection, notes, incomplete }))}>
          Export JSON
        </Button>
        <Button onClick={async () => download(`${name}.csv`, await toCsv(notes, types))}>Export CSV</Button>
      </div>
    </section>
  );
}

export const Transfer = (props: TabProps) => (
  <>
    <Export {...props} />
    <Import {...props} />
  </>
);
