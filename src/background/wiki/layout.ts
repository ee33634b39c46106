import { type JsonObject, parseObject } from '../../codec/json';
import { decodeManifest, shardFor } from '../../codec/manifest';
import { NXG_CONFIG, NXG_MANIFEST, shardPage, TOOLBOX, USERNOTES } from './names';
import type { Page, Pages } from './pages';

/** Where a subreddit keeps its notes. Nothing outside the worker knows which layout it has. */
export interface Layout {
  livePages: string[];
  livePageFor(user: string): string;
  /** The page with the note types, and their key on it. */
  types: { page: Page; key: string };
  /** Set when the notes are in Toolbox-NXG's shards. */
  manifest?: Page;
}

/** For each kind of page, the oldest copy that will do. */
export interface Freshness {
  layout: number;
  notes: number;
  /** Note types and older archive pages, which rarely change. */
  rest: number;
}

export function readLeniently(page: Page): JsonObject | null {
  try {
    return parseObject(page.text ?? '', 'the page');
  } catch {
    return null;
  }
}

const isMarker = (toolbox: Page) => readLeniently(toolbox)?.['Toolbox.Utils.wikiLayout'] === 'nxg';

async function isMirrored(pages: Pages, config: Page, since: number): Promise<boolean> {
  const flag = parseObject(config.text?.trim() || '{}', `the page ${NXG_CONFIG}`)['Toolbox.Utils.compatibilityWrites'];
  if (typeof flag === 'boolean') return flag;
  const toolbox = await pages.read(TOOLBOX, since);
  return readLeniently(toolbox) !== null && !isMarker(toolbox);
}

export async function detectLayout(pages: Pages, fresh: Freshness): Promise<Layout> {
  const [config, toolbox] = await Promise.all([pages.read(NXG_CONFIG, fresh.layout), pages.read(TOOLBOX, fresh.rest)]);
  const classic = {
    livePages: [USERNOTES],
    livePageFor: () => USERNOTES,
    types: { page: toolbox, key: 'usernoteColors' },
  };
  if (!config.text?.trim() && !isMarker(toolbox)) return classic;

  if (await isMirrored(pages, config, fresh.layout)) {
    const page = await pages.read(NXG_MANIFEST, fresh.rest);
    return page.text ? { ...classic, types: { page, key: 'types' } } : classic;
  }
  const page = await pages.read(NXG_MANIFEST, Math.max(fresh.layout, fresh.notes));
  const manifest = decodeManifest(page.text ?? '');
  return {
    livePages: manifest.shards.map((shard) => shardPage(shard.page)),
    livePageFor: (user) => shardPage(shardFor(manifest, user).page),
    types: { page, key: 'types' },
    manifest: page,
  };
}
