// Sidenote where its install is not the usual one: on a phone, or with its folder rebuilt under it.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { badges, button, expect, noteBox, panel, test } from './fixtures.js';

function copyOfBuild({ outputDir }) {
  const folder = `${outputDir}/extension`;
  cpSync(new URL('../../dist/chrome', import.meta.url), folder, { recursive: true });
  return folder;
}

const rewrite = (path, change) => writeFileSync(path, change(readFileSync(path, 'utf8')));
const widthOf = (page) => page.evaluate(() => document.documentElement.scrollWidth);

test('without a context menu, at 360 px and by touch, a note is saved and every page fits', async ({
  launch,
  world,
  saved,
}, info) => {
  const extension = copyOfBuild(info);
  rewrite(`${extension}/manifest.json`, (text) => text.replace('"contextMenus",', ''));
  const phone = await launch({ extension, viewport: { width: 360, height: 640 }, hasTouch: true });
  const { page } = phone;
  expect(await phone.worker.evaluate(() => typeof chrome.contextMenus)).toBe('undefined');

  await page.goto(THREAD);
  await badges(page, 'quiet_weeder').first().tap();
  await noteBox(page).fill('by touch');
  const { x, width } = await panel(page).boundingBox();
  expect([x >= 0, x + width <= 360]).toEqual([true, true]);
  await page.screenshot({ path: info.outputPath('panel.png') });
  // The listener for a sign-in comes after the menu's, so this shows that the worker started whole.
  for (const session of [...world.sessions.keys()]) world.signOut(session);
  await button(page, 'Save').tap();
  await expect.poll(() => phone.worker.evaluate(() => chrome.action.getBadgeText({}))).toBe('1');
  await phone.signIn(world.signIn(MODERATOR));
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ text: 'by touch' }]);

  const popup = await phone.popupOver(page);
  await expect(button(popup, 'Check Sidenote')).toBeVisible();
  expect.soft(await widthOf(popup), 'popup').toBeLessThanOrEqual(360);
  for (const [route, text] of [
    ['welcome', 'You are ready'],
    ['settings', `r/${SUBREDDIT}`],
    [`notes/${SUBREDDIT}`, 'by touch'],
  ]) {
    await page.goto(phone.optionsUrl(route));
    await expect(page.getByText(text).locator('visible=true').first()).toBeVisible();
    await page.screenshot({ path: info.outputPath(`${route.slice(0, 5)}.png`) });
    expect.soft(await widthOf(page), route).toBeLessThanOrEqual(360);
  }
});

test('a tab of another build than the worker says to reload the extension', async ({ launch }, info) => {
  const extension = copyOfBuild(info);
  const [script] = JSON.parse(readFileSync(`${extension}/manifest.json`)).content_scripts[0].js;
  const [hash] = /(?<=["'`])[0-9a-f]{8}(?=["'`])/.exec(readFileSync(`${extension}/${script}`, 'utf8'));
  const assets = readdirSync(`${extension}/assets`).map((name) => readFileSync(`${extension}/assets/${name}`, 'utf8'));
  expect(assets.join()).toContain(hash);
  rewrite(`${extension}/${script}`, (text) => text.replaceAll(hash, 'rebuilt!'));

  const { page } = await launch({ extension });
  await page.goto(THREAD);
  await expect(page.getByRole('button', { name: /Reload the extension/ }).first()).toBeVisible();
});
