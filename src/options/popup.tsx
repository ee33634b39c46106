import { render } from 'preact';
import browser from 'webextension-polyfill';
import { ask } from '../messages';
import { plural } from '../ui/format';
import { useLoaded } from '../ui/hooks';
import { Button } from '../ui/parts';
import { Access } from './home/Access';
import { LookUp } from './LookUp';
import { useSettings } from './useSettings';

const [tab] = await browser.tabs.query({ active: true, currentWindow: true });
const subreddit = /reddit\.com\/r\/(\w+)/.exec(tab?.url ?? '')?.[1] ?? '';

function Popup() {
  const settings = useSettings();
  const unsent = useLoaded(
    () => ask('unsent', { maxLines: 0 }),
    [],
    () => true,
  );
  const count = unsent.value?.filter(({ problem }) => problem).length;
  return (
    <main>
      <div class="row">
        <h1>Sidenote</h1>
        <span class="actions">
          <Button onClick={() => ask('openOptions', { route: 'settings' }).then(() => close())}>
            Options{count ? ` · ${plural(count, 'unsent note')}` : ''}
          </Button>
        </span>
      </div>
      <Access />
      {settings && <LookUp settings={settings} subreddit={subreddit} />}
    </main>
  );
}

render(<Popup />, document.body);
