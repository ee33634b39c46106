import { decodePage } from '../../codec/classic';
import { decodeShard } from '../../codec/shard';

export const USERNOTES = 'usernotes';
export const TOOLBOX = 'toolbox';
export const NXG_CONFIG = 'toolbox-nxg';
export const NXG_MANIFEST = 'toolbox-nxg/usernotes';

export const archivePage = (number: number) => `usernotes/archive/${number}`;
export const shardPage = (name: string) => `${NXG_MANIFEST}/${name}`;
export const isArchive = (page: string) => page.startsWith('usernotes/archive/');
export const isShard = (page: string) => page.startsWith(shardPage(''));

/** Reddit's limit, in bytes. */
export const limitOf = (page: string) => (page === USERNOTES ? 1_048_576 : 524_288);

export const decodeNotes = (page: string, text: string) => (isShard(page) ? decodeShard(text) : decodePage(text));
