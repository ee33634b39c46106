import { setTimeout as sleep } from 'node:timers/promises';
import { SUBREDDIT } from '../e2e/reddit/seed.js';
import { inChromium, untilPainted } from './browsers.js';
import { busyWorld, FULL_PAGE } from './data.js';
import { median, ms, row } from './measure.js';

const QUERY = 'warned twice';
const LIMIT_MS = 50;

export function manager() {
  return inChromium(busyWorld(), async ({ page, openOptions }) => {
    await openOptions(`notes/${SUBREDDIT}`);
    await page
      .getByText(`${FULL_PAGE.toLocaleString('en')} notes`)
      .first()
      .waitFor();
    await page.getByRole('searchbox', { name: 'Search notes' }).focus();
    await sleep(1000);
    const keystrokes = [];
    for (const key of [...QUERY, ...[...QUERY].fill('Backspace')]) {
      await sleep(80);
      // The list is drawn in the same task as the key, so the next frame has the result.
      const shown = { event: 'keydown', selector: 'body', text: '' };
      keystrokes.push(await untilPainted(page, shown, () => page.keyboard.press(key)));
    }
    const typical = median(keystrokes);
    const measured = `${ms(typical)}; slowest ${ms(Math.max(...keystrokes))}`;
    return [row('A keystroke in the manager’s search', measured, ms(LIMIT_MS), typical <= LIMIT_MS)];
  });
}
