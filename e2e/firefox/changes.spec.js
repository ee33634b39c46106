import { Toolbox } from '../team/toolbox.js';
import { expect, findTab, openPanel, panelText, signIn, test } from './fixtures.js';

test('a note that a stale Toolbox save removed comes back with one click', async ({ launch, world, saved }) => {
  const toolbox = new Toolbox(world).read();
  const texts = (user) => saved(user).map(({ text }) => text);
  const browser = await launch();
  const list = await findTab(browser, 'moz-extension:');
  const page = await signIn(await browser.newPage());
  await openPanel(page, 'quiet_weeder');
  await page.keyboard.type('worth keeping');
  await (await page.$('.sidenote-panel >>> button.primary')).click();
  await expect.poll(() => texts('quiet_weeder')).toEqual(['worth keeping']);
  await expect.poll(() => panelText(page)).not.toContain('Saving');
  toolbox.add({ user: 'Bob', text: 'from a stale copy' });
  expect(texts('quiet_weeder')).toEqual([]);

  await list.bringToFront();
  await list.evaluate(() => location.assign('#/changes'));
  const rowText = () => list.evaluate(() => document.querySelector('[aria-label="Recent changes"] li')?.textContent);
  await expect.poll(rowText).toMatch(/No longer holds.*worth keeping.*u\/mod_toolbox.*Put back/);
  await list.click('[aria-label="Recent changes"] button');
  await expect.poll(rowText).toContain('done.');
  expect([texts('quiet_weeder'), texts('Bob')]).toEqual([['worth keeping'], ['from a stale copy']]);
});
