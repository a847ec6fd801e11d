import { type ReactElement, useState } from 'react';
import { formatCount, formatSigned } from '../../../shared/charts/format';
import { Segmented } from '../../../shared/controls/Choice';
import { Dialog } from '../../../shared/controls/Dialog';
import { TypedField } from '../../../shared/controls/TypedField';
import { select, useApp } from '../../../shared/state/store';
import { useQuery } from '../../../shared/state/useQuery';
import { signClass } from '../../../shared/wording/boosting';
import { roundsEndpoint, type Scene } from '../scene';

const orders = [
  { value: 'residual', label: 'Largest residuals' },
  { value: 'file', label: 'First rows' },
] as const;

function RowTable({ scene: { round, output }, onClose }: { scene: Scene; onClose: () => void }): ReactElement {
  const [order, setOrder] = useState<'residual' | 'file'>('residual');
  const { data, error } = useQuery(roundsEndpoint.rowList, { round, output, order });
  const pick = (row: number): void => {
    select({ row });
    onClose();
  };
  return (
    <Dialog title="Pick a row to follow" onClose={onClose}>
      <Segmented label="Rows listed" hideLabel value={order} options={orders} onChange={setOrder} />
      {error && <p role="alert">{error}</p>}
      <div className="row-table">
        <table className="table">
          <thead>
            <tr>
              <th>Row</th>
              <th className="number">Residual</th>
              {data?.columns.map((name) => (
                <th key={name} title={name}>
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {data?.rows.map(({ row, cells, residual }) => (
              <tr key={row}>
                <td>
                  <button type="button" aria-label={`Follow row ${formatCount(row + 1)}`} onClick={() => pick(row)}>
                    {formatCount(row + 1)}
                  </button>
                </td>
                <td className={`number ${signClass(residual) ?? ''}`}>{formatSigned(residual)}</td>
                {cells.map((cell, column) => (
                  <td key={data.columns[column]}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Dialog>
  );
}

/** Picks a row by its number or from a table. */
export function RowPicker({ scene, row }: { scene: Scene; row: number }): ReactElement {
  const rowCount = useApp((state) => state.table?.rowCount ?? 1);
  const [listing, setListing] = useState(false);
  const type = (text: string): void => {
    const number = Number.parseInt(text.replaceAll(',', ''), 10);
    if (!Number.isNaN(number)) select({ row: Math.max(1, Math.min(rowCount, number)) - 1 });
  };
  return (
    <>
      <TypedField name="Row number" text={String(row + 1)} numeric onCommit={type} />
      <button type="button" onClick={() => setListing(true)}>
        Pick a row
      </button>
      {listing && <RowTable scene={scene} onClose={() => setListing(false)} />}
    </>
  );
}
