// Makes the pictures in the README and the guide, from the built extension on the practice Reddit.
import { launchChromium } from '../e2e/browsers/chromium.js';
import { createWorld, MODERATOR, SUBREDDIT, THREAD } from '../e2e/reddit/seed.js';
import { startReddit } from '../e2e/reddit/server.js';

const world = createWorld({ filler: 20_000 });
const reddit = await startReddit(world);
const chrome = await launchChromium(reddit);
try {
  const page = await chrome.closeWelcome();
  await chrome.signIn(world.signIn(MODERATOR));

  async function shoot(name, height, text) {
    await page.setViewportSize({ width: 960, height });
    await page.getByText(text).first().waitFor();
    await page.screenshot({ path: `docs/images/${name}.png` });
  }
  const openNotes = (user) => page.getByRole('button', { name: `Usernotes for u/${user}:` }).click();

  await page.setViewportSize({ width: 960, height: 600 });
  await page.goto(THREAD);
  await openNotes('SeedSeller99');
  await shoot('panel', 600, 'Posts mostly about one brand');

  await page.goto(chrome.optionsUrl(`notes/${SUBREDDIT}`));
  await shoot('manager', 620, 'Shop link again');
  await page.getByRole('link', { name: 'Overview' }).click();
  await shoot('overview', 820, 'Notes per month');

  await page.goto('https://www.reddit.com/theme?to=/mod/queue');
  await openNotes('CompostSage');
  world.isOffline = true;
  await page.getByRole('textbox', { name: 'Note' }).fill('Offered to write the FAQ');
  await page.keyboard.press('Enter');
  await shoot('offline', 660, 'will retry');
} finally {
  await chrome.context.close();
  reddit.close();
}
