// Pages that other people's tools wrote, and captures of Reddit. They are kept beside the checkout, not in it.
import { existsSync, readFileSync } from 'node:fs';

const FOLDER = new URL('../../shared/data/', import.meta.url);

export const lacksReference = !existsSync(FOLDER);
export const WHY_SKIPPED = 'the reference data in ../shared/data is absent';
export const reference = (path) => readFileSync(new URL(path, FOLDER), 'utf8');
