/** `u/name` or `/u/name` as a word of its own, so not the end of `menu/items` or a part of an address. */
export const MENTION = /(?<![\w/])\/?u\/([\w-]{3,20})(?![\w-])/gi;

/** The lower-case names of the users whom a note's text names. */
export const namesIn = (text: string) => [...text.matchAll(MENTION)].map(([, name = '']) => name.toLowerCase());
