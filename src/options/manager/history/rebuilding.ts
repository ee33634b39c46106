import { type Page, pagesFor, type Snapshot } from '../../../codec/wiki/layout';
import { pageWith } from '../../../codec/wiki/loss';
import type { Replacement } from '../../../messages';

/** A wiki as it will be once the pages that a restore replaces whole have been written. */
export class Rebuilding {
  readonly pages: Snapshot;
  /** In the order in which they are to be written. */
  readonly replacements: Replacement[] = [];
  readonly warnings: string[] = [];

  constructor(
    now: Snapshot,
    private readonly read: (name: string) => Promise<Page>,
  ) {
    this.pages = new Map(now);
  }

  async page(name: string): Promise<Page> {
    const page = this.pages.get(name) ?? (await this.read(name));
    this.pages.set(name, page);
    return page;
  }

  /** Reads the pages that have come into use by what was replaced. */
  async readRest() {
    const unread = () => pagesFor(this.pages, { level: 'all' }).find((name) => !this.pages.has(name));
    for (let name = unread(); name; name = unread()) await this.page(name);
  }

  replace({ name, revision }: Page, text: string) {
    this.replacements.push({ kind: 'restore', page: name, over: revision, text });
    this.pages.set(name, pageWith(name, text));
  }
}
