import type { ReactElement } from 'react';
import { counted } from '../../../engine/wording';
import type { Preview } from '../../../workers/endpoints/predict';
import { Card } from '../../shared/charts/Card';
import { formatCount, formatNumber, formatPercent } from '../../shared/charts/format';
import { Notices } from '../../shared/controls/Notices';
import { Scroller } from '../../shared/controls/Scroller';
import { Working } from '../../shared/controls/Working';
import { cancelDownload, downloadPredictions, usePredict } from '../../shared/state/prediction';
import { useApp } from '../../shared/state/store';

const LISTED_CLASSES = 8;
const SHOWN_COLUMNS = 60;

function describeAnswers({ rows, skipped, counts, range }: Preview, classes: string[]): string {
  const left =
    skipped > 0 ? ` ${counted(skipped, 'row gets', 'rows get')} no prediction, and a blank in the file.` : '';
  if (skipped === rows) return left;
  if (range)
    return `Predictions run from ${formatNumber(range.low)} to ${formatNumber(range.high)}, with a mean of ${formatNumber(range.mean)}.${left}`;
  const given = counts.map((count, label) => ({ count, name: classes[label] })).filter(({ count }) => count > 0);
  given.sort((first, second) => second.count - first.count);
  const texts = given
    .slice(0, LISTED_CLASSES)
    .map(({ count, name }) => `"${name}" for ${counted(count, 'row')} (${formatPercent(count / rows)})`);
  const more = given.length - LISTED_CLASSES;
  return `Predicted ${texts.join(', ')}${more > 0 ? ` and ${counted(more, 'other class', 'other classes')}` : ''}.${left}`;
}

/** The model's columns come first here, where they would otherwise be out of sight to the right. */
function PreviewTable({ preview: { header, added, records, range } }: { preview: Preview }): ReactElement {
  const formatAnswer = (value: number): string => (range ? formatNumber(value) : formatPercent(value, true));
  const own = header.length - added;
  const places = [...header.keys()];
  const shown = own === 1 ? places : [...places.slice(own), ...places.slice(0, Math.min(own, SHOWN_COLUMNS))];
  const classOf = (place: number): string | undefined => (place >= own ? 'answer' : undefined);
  return (
    <table className="table predictions-table">
      <thead>
        <tr>
          {shown.map((place) => (
            <th key={place} scope="col" className={classOf(place)}>
              <span>{header[place]}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {[...records.entries()].map(([row, cells]) => (
          <tr key={row}>
            {shown.map((place) => {
              const cell = cells[place];
              return (
                <td key={place} className={classOf(place)}>
                  {typeof cell === 'number' && place >= own ? formatAnswer(cell) : cell}
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface PredictionsProps {
  preview: Preview;
  /** Whether `preview` is about to be replaced, and how far its successor is. */
  busy: boolean;
  progress: number | undefined;
}

/** All that comes and goes lies below the download button: a button that moves during a press loses the click. */
export function Predictions({ preview, busy, progress }: PredictionsProps): ReactElement {
  const classes = useApp((state) => state.run?.classes) ?? [];
  const writing = usePredict((state) => state.writing);
  const { rows, records, fileName, header, added } = preview;
  const top = usePredict((state) => state.layout.top) ?? rows;
  const written = top < rows ? `the top ${formatCount(top)}, among ${counted(rows, 'row')}` : counted(rows, 'row');
  const part =
    records.length < Math.min(top, rows) ? `The first ${records.length} of ${written}` : written.replace(/^t/, 'T');
  const own = header.length - added;
  return (
    <Card
      panel="predictions"
      title="Predictions"
      picture={false}
      busy={busy}
      controls={
        <button type="button" className="primary" onClick={downloadPredictions}>
          Download predictions
        </button>
      }
      sentence={`${part} of ${fileName}${own > SHOWN_COLUMNS ? `, and ${SHOWN_COLUMNS} of its ${formatCount(own)} columns` : ''}.`}
    >
      <div className="row predictions-head">
        <p>{describeAnswers(preview, classes)}</p>
        {writing !== undefined && <Working label="Writing the file" share={writing} onCancel={cancelDownload} />}
        {writing === undefined && progress !== undefined && <Working label="Predicting" share={progress} />}
      </div>
      <Notices notices={preview.notices} />
      <Scroller label="Preview of the predictions">
        <PreviewTable preview={preview} />
      </Scroller>
      <p className="setting-help">
        The download has every digit{own > 1 && ", and the model's columns last"}. Cells stay as written, but text that
        a spreadsheet would run as a formula gets a leading apostrophe.
      </p>
    </Card>
  );
}
