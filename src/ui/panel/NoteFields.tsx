import type { Ref } from 'preact';
import { useId, useState } from 'preact/hooks';
import { afterHtml } from '../../codec/html';
import { findType, type NoteType } from '../../codec/types';
import { isOrphaned, type UsualNote } from '../../messages';
import { typeStyle } from '../colour';
import { shorten } from '../format';
import { TypeChip } from '../parts';
import { isComposing, isRealKey } from '../presses';
import type { Fields } from './form';
import { suggestionsFor } from './suggestions';

interface Props {
  text: string;
  type: string | null;
  types: NoteType[];
  /** Offered as one types. */
  usual?: UsualNote[];
  /** The moderator has chosen the type, so a usual note does not bring its own. */
  keepsType?: boolean;
  box?: Ref<HTMLTextAreaElement>;
  onChange(fields: Partial<Fields>): void;
  onEnter(): void;
}

/** What was typed before an arrow put a usual note into the box, and which of the list that is. */
interface Browsing {
  typed: Fields;
  index: number;
}

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };
const wrapped = (index: number, count: number) => (index + count) % count;

export const isEnter = (event: KeyboardEvent) =>
  event.key === 'Enter' && !event.shiftKey && !isComposing(event) && isRealKey(event);

export function NoteFields({ text, type, types, usual = [], keepsType, box, onChange, onEnter }: Props) {
  const id = useId();
  const [browsing, setBrowsing] = useState<Browsing>();
  const chosen = findType(types, type);
  const choices = [null, ...types, ...(chosen && !types.includes(chosen) ? [chosen] : [])];
  const matches = browsing ? suggestionsFor(browsing.typed.text, usual) : [];
  // Other words may have come into the box since, as when an edit ends.
  const offered = browsing && text === (matches[browsing.index] ?? browsing.typed).text ? matches : [];
  const current = offered[browsing?.index ?? -1];

  /** A usual note goes into the fields, so that Enter always saves what they show. Index -1 is what was typed. */
  function show(index: number) {
    if (!browsing) return;
    const note = offered[index];
    const { typed } = browsing;
    onChange(note ? { text: note.text, type: typed.type === undefined ? note.type : typed.type } : typed);
    setBrowsing({ typed, index });
  }

  function chooseType(choice: NoteType | null = null) {
    onChange({ type: choice?.key ?? null });
    setBrowsing(undefined);
  }

  function saveOnEnter(event: KeyboardEvent) {
    if (!isEnter(event)) return;
    event.preventDefault();
    if (!event.repeat) onEnter();
  }

  function onKey(event: KeyboardEvent) {
    const step = isComposing(event) ? undefined : STEPS[event.key];
    if (step && event.altKey) chooseType(choices[wrapped(choices.indexOf(chosen) + step, choices.length)]);
    else if (step && browsing && offered[0]) show(wrapped(browsing.index + 1 + step, offered.length + 1) - 1);
    else if (event.key === 'Escape' && current) show(-1);
    else return saveOnEnter(event);
    event.preventDefault();
  }

  function write(text: string) {
    onChange({ text });
    setBrowsing({ typed: { text, type: keepsType ? type : undefined }, index: -1 });
  }

  /** What is typed after an update could not be kept; the empty change brings up the message that says so. */
  function refuseIfOrphaned(event: Event) {
    if (!isOrphaned()) return;
    event.preventDefault();
    onChange({});
  }

  return (
    <>
      <div class="typing">
        <textarea
          ref={box}
          aria-label="Note"
          aria-autocomplete="list"
          aria-activedescendant={current && `${id}-${browsing?.index}`}
          placeholder="Add a note…"
          rows={2}
          dir="auto"
          value={text}
          onInput={(event) => write(event.currentTarget.value)}
          onBeforeInput={refuseIfOrphaned}
          onKeyDown={onKey}
          onBlur={() => setBrowsing(undefined)}
        />
        {offered[0] && (
          <div role="listbox" aria-label="Usual notes">
            {offered.map((note, index) => (
              <div
                key={note.text}
                id={`${id}-${index}`}
                role="option"
                tabIndex={-1}
                aria-selected={note === current}
                onMouseDown={(event) => {
                  // The focus stays in the text box.
                  event.preventDefault();
                  show(index);
                }}
              >
                <TypeChip type={types.find(({ key }) => key === note.type) ?? null} /> <bdi>{note.text}</bdi>
              </div>
            ))}
          </div>
        )}
      </div>
      {afterHtml(text) !== text && (
        <p class="hint" role="status">
          Toolbox and NXG read this as HTML, and would change it to “{shorten(afterHtml(text), 200)}”.
        </p>
      )}
      <div class="types" role="radiogroup" aria-label="Type">
        {choices.map((choice) => (
          <label key={choice?.key} class="chip" style={typeStyle(choice)}>
            <input
              type="radio"
              name={id}
              checked={choice === chosen}
              onChange={() => chooseType(choice)}
              onKeyDown={saveOnEnter}
            />
            {choice?.text ?? 'No type'}
          </label>
        ))}
        <span class="hint keys">Alt+↓ or ↑ picks a type</span>
      </div>
    </>
  );
}
