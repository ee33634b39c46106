import type { Ref } from 'preact';
import { useId } from 'preact/hooks';
import { afterHtml } from '../../codec/html';
import { findType, type NoteType } from '../../codec/types';
import { isOrphaned } from '../../messages';
import { typeStyle } from '../colour';
import { shorten } from '../format';
import type { Fields } from './draft';

interface Props {
  text: string;
  type: string | null;
  types: NoteType[];
  box?: Ref<HTMLTextAreaElement>;
  onChange(fields: Partial<Fields>): void;
  onEnter(): void;
}

export function NoteFields({ text, type, types, box, onChange, onEnter }: Props) {
  const group = useId();
  const chosen = findType(types, type);
  const choices = [null, ...types, ...(chosen && !types.includes(chosen) ? [chosen] : [])];
  function saveOnEnter(event: KeyboardEvent) {
    if (event.key !== 'Enter' || event.shiftKey || event.isComposing || !event.isTrusted) return;
    event.preventDefault();
    onEnter();
  }
  /** What is typed after an update could not be kept; the empty change brings up the message that says so. */
  function refuseIfOrphaned(event: Event) {
    if (!isOrphaned()) return;
    event.preventDefault();
    onChange({});
  }
  return (
    <>
      <textarea
        ref={box}
        aria-label="Note"
        placeholder="Add a note…"
        rows={2}
        dir="auto"
        value={text}
        onInput={(event) => onChange({ text: event.currentTarget.value })}
        onBeforeInput={refuseIfOrphaned}
        onKeyDown={saveOnEnter}
      />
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
              name={group}
              checked={choice === chosen}
              onChange={() => onChange({ type: choice?.key ?? null })}
              onKeyDown={saveOnEnter}
            />
            {choice?.text ?? 'No type'}
          </label>
        ))}
      </div>
    </>
  );
}
