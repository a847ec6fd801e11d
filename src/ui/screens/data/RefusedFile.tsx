import { type FormEvent, type ReactElement, useState } from 'react';
import type { ReadOptions } from '../../../engine/data/table/types';
import { Select } from '../../shared/controls/Choice';
import { Dialog } from '../../shared/controls/Dialog';
import { openSource } from '../../shared/state/opening';
import { useRefusedFile } from '../../shared/state/refusedFile';
import type { Source } from '../../shared/state/store';
import { delimiters, encodings } from './ReadingPanel';

function close(): void {
  useRefusedFile.setState({ refused: undefined });
}

function withDetection(choices: Record<string, string>): { value: string; label: string }[] {
  return Object.entries({ '': 'Detect', ...choices }).map(([value, label]) => ({ value, label }));
}

function Options({ source, message }: { source: Source; message: string }): ReactElement {
  const [options, setOptions] = useState(source.options);
  const change = (changed: ReadOptions): void => setOptions({ ...options, ...changed });
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    close();
    void openSource({ ...source, options }, { tab: 'Data' });
  };
  return (
    <Dialog title="Reading options" onClose={close}>
      <form className="data-refused" onSubmit={submit}>
        <p>{message}</p>
        <div className="data-options">
          <Select
            label="Encoding"
            value={options.encoding ?? ''}
            options={withDetection(encodings)}
            onChange={(encoding) => change({ encoding: encoding || undefined })}
          />
          <Select
            label="Delimiter"
            value={options.delimiter ?? ''}
            options={withDetection(delimiters)}
            onChange={(delimiter) => change({ delimiter: delimiter || undefined })}
          />
          <label className="field">
            Header row
            <input
              type="number"
              min={0}
              placeholder="Detect"
              value={options.headerRow ?? ''}
              onChange={({ target }) => change({ headerRow: target.value === '' ? undefined : Number(target.value) })}
            />
          </label>
          <label className="field">
            Sheet, or file in a zip
            <input
              type="text"
              placeholder="Detect"
              value={options.sheet ?? ''}
              onChange={({ target }) => change({ sheet: target.value || undefined })}
            />
          </label>
        </div>
        <div className="row">
          <button type="submit" className="primary">
            Read again
          </button>
        </div>
      </form>
    </Dialog>
  );
}

/** Reading options for a file that was refused, and so has no panel of its own. */
export function RefusedFile(): ReactElement | undefined {
  const refused = useRefusedFile((state) => state.refused);
  return refused && <Options {...refused} />;
}
