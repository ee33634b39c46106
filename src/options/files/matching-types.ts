// Gives each type that a file names its key among a subreddit's types.
import { NATIVE_LABELS } from '../../codec/labels';
import { DEFAULT_TYPES, findType, type NoteType } from '../../codec/types';

const fold = (name: string) => name.toLowerCase().replace(/[\s_.-]/g, '');

/** The names that one of Toolbox's default types or Reddit's labels also goes by. */
function otherNamesOf(name: string): string[] {
  const usual = [...DEFAULT_TYPES, ...NATIVE_LABELS].find(({ key, text }) =>
    [key, text].map(fold).includes(fold(name)),
  );
  if (!usual) return [];
  return [NATIVE_LABELS.find(({ key }) => key === usual.key)?.type ?? usual.key, usual.text];
}

export class TypeMatcher {
  /** The subreddit's types, then those of the file's that it turned out to lack. */
  readonly types: NoteType[];
  private readonly keys = new Map<string, string | null>();

  /** `isSameTeam` is true where the file came from this subreddit, so that a key still means the same after a renaming. */
  constructor(
    own: NoteType[],
    private readonly theirs: NoteType[] | undefined,
    private readonly isSameTeam: boolean,
  ) {
    this.types = [...own];
  }

  /** `given` may be a key, a name, or one of Reddit's labels. One that matches nothing stays as it is. */
  keyFor(given: string): string | null {
    if (!this.keys.has(given)) this.keys.set(given, this.match(given));
    return this.keys.get(given) ?? null;
  }

  has(key: string): boolean {
    return this.types.includes(findType(this.types, key) as NoteType);
  }

  private match(given: string): string | null {
    const described = this.theirs?.find(({ key }) => key === given);
    if (described) return this.matchDescribed(described);
    if (this.has(given) || this.theirs) return given;
    if (/^(none|notype)$/.test(fold(given))) return null;
    const names = [given, ...otherNamesOf(given)].map(fold);
    const named = (name: string) =>
      this.types.find(({ key }) => fold(key) === name) ?? this.types.find(({ text }) => fold(text) === name);
    return names.map(named).find(Boolean)?.key ?? given;
  }

  /** Two teams may use one key for different things, so the name counts for more than the key. */
  private matchDescribed(theirs: NoteType): string {
    const namesakes = this.types.filter(({ text }) => fold(text) === fold(theirs.text));
    const namesake = namesakes.find(({ key }) => key === theirs.key) ?? namesakes[0];
    if (namesake) return namesake.key;
    if (this.isSameTeam && this.has(theirs.key)) return theirs.key;
    let key = this.has(theirs.key) ? fold(theirs.text) : theirs.key;
    for (let number = 2; this.has(key); number++) key = `${fold(theirs.text)}${number}`;
    this.types.push({ ...theirs, key });
    return key;
  }
}
