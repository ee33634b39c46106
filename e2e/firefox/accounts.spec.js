import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badgeTexts, expect, openPanel, signIn, test } from './fixtures.js';

const authors = (world) =>
  world
    .page(SUBREDDIT)
    .revisions.slice(1)
    .map(({ author }) => author);

for (const [setting, prefs, isTokenRouteDown] of [
  ['by token', {}, false],
  ['by cookie', {}, true],
  ['under first-party isolation', { 'privacy.firstparty.isolate': true }, false],
]) {
  test(`each container reads and writes as its own account, ${setting}`, async ({ launch, world, saved }) => {
    world.isTokenRouteDown = isTokenRouteDown;
    const browser = await launch({ prefs });
    const inContainer = async () => (await browser.createBrowserContext()).newPage();
    const usual = await signIn(await browser.newPage());
    const second = await signIn(await inContainer(), 'mod_second');
    const reader = await signIn(await inContainer(), 'plain_reader');
    const nobody = await inContainer();
    await nobody.goto(THREAD);

    for (const [page, account] of [
      [second, 'mod_second'],
      [usual, MODERATOR],
    ]) {
      await openPanel(page, 'quiet_weeder');
      await addNote(page, `by ${account}`);
      await expect.poll(() => saved('quiet_weeder')[0]).toMatchObject({ text: `by ${account}`, moderator: account });
    }
    expect(authors(world)).toEqual(['mod_second', MODERATOR]);
    expect([await badgeTexts(reader), await badgeTexts(nobody)]).toEqual([[], []]);
  });
}
