import { type ReactElement, useEffect, useState } from 'react';
import { Dialog } from '../../shared/controls/Dialog';
import { openFile } from '../../shared/state/opening';

function openText(text: string): Promise<boolean> {
  return openFile(new File([text], 'Pasted table'));
}

/** Outside a text field, pasting a file or several lines opens them at once. */
function openPasted({ clipboardData, target }: ClipboardEvent): void {
  if (!clipboardData || (target instanceof Element && target.closest('input, textarea, dialog'))) return;
  // Excel offers a picture of the cells beside their text.
  const text = clipboardData.getData('text/plain');
  if (/\S\s*[\r\n]\s*\S/.test(text.slice(0, 1 << 20))) void openText(text);
  else if (clipboardData.files.length > 0) void openFile(clipboardData.files[0]);
}

export function Paste(): ReactElement {
  const [text, setText] = useState<string>();
  useEffect(() => {
    document.addEventListener('paste', openPasted);
    return () => document.removeEventListener('paste', openPasted);
  }, []);
  const submit = (): void => {
    void openText(text ?? '');
    setText(undefined);
  };
  return (
    <>
      <button type="button" className="data-paste" onClick={() => setText('')}>
        Paste a table
      </button>
      {text !== undefined && (
        <Dialog title="Paste a table" onClose={() => setText(undefined)}>
          <label className="data-paste-field">
            Cells copied from a spreadsheet, or the text of a CSV file
            <textarea
              rows={10}
              wrap="off"
              spellCheck={false}
              value={text}
              onChange={({ target }) => setText(target.value)}
            />
          </label>
          <div className="row">
            <button type="button" className="primary" disabled={text.trim() === ''} onClick={submit}>
              Read these rows
            </button>
          </div>
        </Dialog>
      )}
    </>
  );
}
