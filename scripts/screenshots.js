// Makes the docs' pictures and the stores', from the built extension on the practice Reddit.
import { readFileSync } from 'node:fs';
import { launchChromium } from '../e2e/browsers/chromium.js';
import { createWorld, MODERATOR, SUBREDDIT, THREAD } from '../e2e/reddit/seed.js';
import { startReddit } from '../e2e/reddit/server.js';
import { addShowcase } from '../e2e/reddit/showcase.js';

const DOCS_WIDTH = 960;
const STORE = { width: 1280, height: 800 };
const TILE = { width: 440, height: 280 };

const world = createWorld({ filler: 20_000 });
addShowcase(world);
const reddit = await startReddit(world);
const chrome = await launchChromium(reddit, { viewport: STORE });
try {
  const page = await chrome.closeWelcome();
  await chrome.signIn(world.signIn(MODERATOR));

  async function save(path, size) {
    await page.setViewportSize(size);
    await page.mouse.move(0, 0);
    await page.screenshot({ path, animations: 'disabled' });
  }

  /** Once `text` shows. `height` is that of the docs' picture. */
  async function shoot(name, height, text) {
    await page.getByText(text).first().waitFor();
    await save(`docs/images/${name}.png`, { width: DOCS_WIDTH, height });
    await save(`dist/store/${name}.png`, STORE);
  }

  async function typeNote(user, text) {
    await page.getByRole('button', { name: `Usernotes for u/${user}:` }).click();
    await page.getByRole('textbox', { name: 'Note', exact: true }).fill(text);
  }

  await page.goto(THREAD);
  await page.getByText('alt?').waitFor();
  await typeNote('SeedSeller99', 'Third shop link this month');
  await page.getByRole('checkbox', { name: /^Remove/ }).check();
  await page.getByRole('checkbox', { name: 'Ban', exact: true }).check();
  await page.getByRole('button', { name: /^Next: / }).click();
  await shoot('panel', 740, 'Save and ban for 3 days');

  await page.goto(chrome.optionsUrl(`notes/${SUBREDDIT}`));
  await shoot('manager', 620, 'Shop link again');
  await page.getByRole('link', { name: 'Overview' }).click();
  await shoot('overview', 820, 'Notes per month');

  await page.goto('https://www.reddit.com/theme?to=/mod/queue');
  await typeNote('CompostSage', 'Offered to run the seed swap');
  await page.waitForTimeout(1500);
  world.isOffline = true;
  await page.keyboard.press('Enter');
  await shoot('offline', 660, 'will retry');

  await page.goto('about:blank');
  await page.setContent(`<body style="display: grid; place-content: center; justify-items: center; height: 100vh;
    margin: 0; background: #dbe8ff; color: #10233f; font: 20px sans-serif">
    <div style="width: 96px">${readFileSync('public/icons/icon.svg')}</div>
    <h1 style="margin: 8px">Sidenote</h1>Usernotes for moderators</body>`);
  await save('dist/store/tile.png', TILE);
} finally {
  await chrome.context.close();
  reddit.close();
}
