import { THREAD } from '../reddit/seed.js';
import { recording } from '../stored/load.js';
import { badges, expect, noteBox, test } from './fixtures.js';

test('the first release’s settings and draft open', async ({ page, options }) => {
  const settings = await options('settings');
  await settings.evaluate((stored) => chrome.storage.local.set(stored), recording('settings-and-drafts'));
  await page.goto(THREAD);
  await page.bringToFront();
  // These settings show 35 characters of a note, and no badge for a user without one.
  await expect(badges(page, 'SeedSeller99').first()).toContainText('Shop link again, after two warnings');
  await expect(badges(page, 'quiet_weeder')).toHaveCount(0);
  await badges(page, 'SeedSeller99').first().click();
  await expect(noteBox(page)).toHaveValue('Half a thought');
  await expect(page.getByRole('radio', { name: 'Ban', exact: true })).toBeChecked();
});
