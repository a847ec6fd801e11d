import { type ReactElement, useId, useState } from 'react';
import type { Reading, ReadOptions } from '../../../engine/data/table/types';
import { counted } from '../../../engine/wording';
import type { TableSummary } from '../../../workers/summaries';
import { Card } from '../../shared/charts/Card';
import { Select } from '../../shared/controls/Choice';
import { Dialog } from '../../shared/controls/Dialog';
import { Notices } from '../../shared/controls/Notices';
import { TypedField } from '../../shared/controls/TypedField';
import { showAlert, useApp } from '../../shared/state/store';
import { useQuery } from '../../shared/state/useQuery';
import { chooseReading, data } from './choices';

type Choices = Record<string, string>;

const formats: Record<Reading['format'], string> = {
  csv: 'Delimited text',
  json: 'JSON records',
  xlsx: 'Excel workbook',
  parquet: 'Parquet',
  arff: 'ARFF',
  libsvm: 'LIBSVM',
  generated: 'Generated',
};
export const encodings: Choices = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16 LE',
  'utf-16be': 'UTF-16 BE',
  'windows-1252': 'Western (1252)',
  'windows-1250': 'Central European',
  'iso-8859-2': 'Latin-2',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  macintosh: 'Mac Roman',
  shift_jis: 'Shift-JIS',
  'euc-jp': 'EUC-JP',
  gbk: 'GBK',
  big5: 'Big5',
  'euc-kr': 'Korean',
};
export const delimiters: Choices = {
  ',': 'Comma',
  ';': 'Semicolon',
  '\t': 'Tab',
  '|': 'Pipe',
  ' ': 'Spaces',
  ':': 'Colon',
};
const marks: Choices = { '.': 'Point: 1.5', ',': 'Comma: 1,5' };
const orders: Choices = { dayFirst: 'Day first', monthFirst: 'Month first' };

interface OptionProps {
  label: string;
  option: 'encoding' | 'delimiter' | 'decimalMark' | 'dateOrder';
  choices: Choices;
  /** What detection came to, where that is not simply the option in force. */
  found?: (string | undefined)[];
}

/** The first entry leaves the option to detection, and says what was detected. */
function Detectable({ label, option, choices, found = [] }: OptionProps): ReactElement {
  const chosen = useApp((state) => state.source?.options[option]);
  const inForce = useApp((state) => state.table?.reading.options[option]) ?? '';
  const [detected = inForce, other] = new Set(found.filter((value) => value !== undefined));
  const automatic = chosen ? 'Detect' : `${other ? 'By column' : (choices[detected] ?? detected)} (detected)`;
  const options = Object.entries({ '': automatic, ...choices }).map(([value, text]) => ({ value, label: text }));
  return (
    <Select
      label={label}
      value={chosen ?? ''}
      options={options}
      onChange={(value) => chooseReading({ [option]: value || undefined } as ReadOptions)}
    />
  );
}

function Typed({
  label,
  text,
  hint,
  onCommit,
}: {
  label: string;
  text: string;
  hint: string;
  onCommit: (text: string) => void;
}): ReactElement {
  const id = useId();
  return (
    <span className="field">
      <label htmlFor={id}>{label}</label>
      <TypedField id={id} text={text} onCommit={onCommit} />
      <small className="muted">{hint}</small>
    </span>
  );
}

function chooseHeaderRow(text: string): void {
  if (/^\d*$/.test(text.trim())) chooseReading({ headerRow: text.trim() ? Number(text) : undefined });
  else
    showAlert('opening', {
      level: 'error',
      text: 'The header row is a line number, or 0 for a file without a header.',
    });
}

function chooseCentury(text: string): void {
  if (/^(?:[12]\d{3})?$/.test(text.trim())) chooseReading({ centuryStart: text.trim() ? Number(text) : undefined });
  else showAlert('opening', { level: 'error', text: 'The century start is a year, such as 1930.' });
}

function chooseMarkers(text: string): void {
  const markers = text
    .split(/;|,(?!\d)/)
    .map((marker) => marker.trim())
    .filter(Boolean);
  chooseReading({ missingMarkers: markers.length > 0 ? markers : undefined });
}

function FirstLines({ headerRow, onClose }: { headerRow: number | undefined; onClose: () => void }): ReactElement {
  const { data: records = [], error } = useQuery(data.opening, undefined, { scope: 'table' });
  const pick = (line: number): void => {
    chooseReading({ headerRow: line });
    onClose();
  };
  return (
    <Dialog title="The first lines, as written" onClose={onClose}>
      <p className="muted">{error ?? 'Press the number of the line that holds the column names.'}</p>
      <div className="data-lines">
        <table className="table">
          <tbody>
            {records.map(({ line, cells }) => (
              <tr key={line}>
                <th scope="row">
                  <button
                    type="button"
                    aria-label={`Line ${line}`}
                    aria-pressed={line === headerRow}
                    onClick={() => pick(line)}
                  >
                    {line}
                  </button>
                </th>
                {[...cells.entries()].map(([field, cell]) => (
                  <td key={field}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Dialog>
  );
}

/** How the file was read, every repair, and the means to overrule each guess. */
export function ReadingPanel({ table }: { table: TableSummary }): ReactElement {
  const [showsLines, setShowsLines] = useState(false);
  const { format, archive, options, sheets = [], fields = [] } = table.reading;
  const notices = table.notices.toSorted((a, b) => Number(b.level === 'warning') - Number(a.level === 'warning'));
  const dates = fields.filter(({ type }) => type === 'date');
  const repairs = notices.length > 0 ? `${counted(notices.length, 'notice')} below.` : 'Nothing needed repair.';
  return (
    <Card
      panel="reading"
      title="How the file was read"
      sentence={`${formats[format]}${archive ? `, from a ${archive} archive` : ''}. ${repairs}`}
      picture={false}
      className="data-reading"
      controls={
        options.headerRow !== undefined && (
          <button type="button" onClick={() => setShowsLines(true)}>
            Show the first lines
          </button>
        )
      }
    >
      <div className="data-options">
        {sheets.length > 1 && (
          <Select
            label={archive === 'zip' ? 'File' : 'Sheet'}
            value={options.sheet ?? ''}
            options={sheets.map((sheet) => ({ value: sheet, label: sheet }))}
            onChange={(sheet) => chooseReading({ sheet, headerRow: undefined, columnTypes: undefined })}
          />
        )}
        {options.encoding && <Detectable label="Encoding" option="encoding" choices={encodings} />}
        {format === 'csv' && <Detectable label="Delimiter" option="delimiter" choices={delimiters} />}
        {format === 'csv' && (
          <Detectable
            label="Decimal mark"
            option="decimalMark"
            choices={marks}
            found={fields.map(({ formatted, decimalMark }) => (formatted ? decimalMark : undefined))}
          />
        )}
        {dates.some(({ example = '' }) => /^\d\d?[-/.] ?\d/.test(example)) && (
          <Detectable
            label="Date order"
            option="dateOrder"
            choices={orders}
            found={dates.map(({ dateOrder }) => dateOrder)}
          />
        )}
        {notices.some(({ code }) => code === 'twoDigitYears') && (
          <Typed
            label="Century start"
            text={String(options.centuryStart ?? '')}
            hint="Such as 1930, for 1930 to 2029"
            onCommit={chooseCentury}
          />
        )}
        {options.headerRow !== undefined && (
          <Typed
            label="Header row"
            text={String(options.headerRow)}
            hint="Its line; 0 for none"
            onCommit={chooseHeaderRow}
          />
        )}
        <Typed
          label="More missing markers"
          text={options.missingMarkers?.join(', ') ?? ''}
          hint="Such as: NA, -999"
          onCommit={chooseMarkers}
        />
      </div>
      {notices.length > 0 && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a list that scrolls must be within reach of the keyboard
        <section className="data-notices" aria-label="Notices" tabIndex={0}>
          <Notices notices={notices} />
        </section>
      )}
      {showsLines && <FirstLines headerRow={options.headerRow} onClose={() => setShowsLines(false)} />}
    </Card>
  );
}
