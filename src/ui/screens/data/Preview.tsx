import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactElement, useRef, useState } from 'react';
import type { CellWindow } from '../../../workers/endpoints/data';
import type { TableSummary } from '../../../workers/summaries';
import { Card } from '../../shared/charts/Card';
import { formatCount } from '../../shared/charts/format';
import { useFormulas } from '../../shared/state/formulas';
import { select, useApp } from '../../shared/state/store';
import { useQuery } from '../../shared/state/useQuery';
import { data } from './choices';

const ROW_HEIGHT = 28;
const VISIBLE_ROWS = 10;
const NUMBER_WIDTH = 76;
/** Browsers cap an element's height, so past this a pixel of scrolling stands for more than a pixel of rows. */
const TALLEST = 8_000_000;
/** Cells are fetched in steps of this many rows, with a step to spare on either side. */
const STEP = 30;

function widthOf({ name, type }: TableSummary['columns'][number]): number {
  const letters = name.length + name.replace(/[ -\u2e7f]/g, '').length;
  return Math.min(
    240,
    Math.max({ number: 90, category: 130, date: 160, duration: 110, text: 190 }[type], 7.5 * letters + 20),
  );
}

/** Draws only the cells in view, however large the table. */
export function Preview({ table }: { table: TableSummary }): ReactElement {
  const { rowCount, columns } = table;
  const viewport = useRef<HTMLElement>(null);
  const [scrolled, setScrolled] = useState(0);
  const selected = useApp((state) => state.selection.row);
  const formulas = useFormulas();
  const across = useVirtualizer({
    horizontal: true,
    count: columns.length,
    getScrollElement: () => viewport.current,
    estimateSize: (index) => widthOf(columns[index]),
    paddingStart: NUMBER_WIDTH,
    overscan: 2,
  });
  const items = across.getVirtualItems();
  const visible = Math.min(VISIBLE_ROWS, rowCount);
  const travel = Math.min(TALLEST, (rowCount - visible) * ROW_HEIGHT);
  const first = travel > 0 ? Math.round(Math.min(1, Math.max(0, scrolled / travel)) * (rowCount - visible)) : 0;
  const from = Math.max(0, STEP * (Math.floor(first / STEP) - 1));
  const wanted: CellWindow = {
    rows: [from, from + 3 * STEP],
    columns: [items[0]?.index ?? 0, (items.at(-1)?.index ?? 0) + 1],
  };
  const { data: got, error } = useQuery(data.cells, { ...wanted, formulas }, { scope: 'table' });
  const cellAt = (row: number, column: number): string | undefined =>
    got?.cells[row - got.rows[0]]?.[column - got.columns[0]];
  const height = (visible + 1) * ROW_HEIGHT;
  const classOf = (index: number): string | undefined =>
    ['number', 'duration'].includes(columns[index].type) ? 'number' : undefined;
  const tableStyle = {
    marginLeft: (items[0]?.start ?? NUMBER_WIDTH) - NUMBER_WIDTH,
    width: items.reduce((total, { size }) => total + size, NUMBER_WIDTH),
  };
  return (
    <Card
      panel="preview"
      title="Preview"
      sentence={`Rows ${formatCount(first + 1)} to ${formatCount(first + visible)} of ${formatCount(rowCount)}, as they were understood. Press a row's number to follow it through the model.`}
      picture={false}
      error={error}
    >
      <section
        ref={viewport}
        className="data-preview"
        aria-label="Rows"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it
        tabIndex={0}
        style={{ height }}
        onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop)}
      >
        <div style={{ height: height + travel, width: across.getTotalSize() }}>
          <table className="table" style={tableStyle} aria-rowcount={rowCount + 1} aria-colcount={columns.length + 1}>
            <thead>
              <tr aria-rowindex={1}>
                <th scope="col" style={{ width: NUMBER_WIDTH }}>
                  Row
                </th>
                {items.map(({ index, size }) => (
                  <th
                    key={index}
                    scope="col"
                    className={classOf(index)}
                    style={{ width: size }}
                    title={columns[index].name}
                    aria-colindex={index + 2}
                  >
                    {columns[index].name}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {Array.from({ length: visible }, (_, place) => ({ place, row: first + place })).map(({ place, row }) => (
                <tr key={place} aria-rowindex={row + 2} className={row === selected ? 'data-selected' : undefined}>
                  <th scope="row">
                    <button
                      type="button"
                      className="quiet"
                      aria-pressed={row === selected}
                      onClick={() => select({ row: row === selected ? undefined : row })}
                    >
                      {formatCount(row + 1)}
                    </button>
                  </th>
                  {items.map(({ index }) => (
                    <td key={index} className={classOf(index)} title={cellAt(row, index)}>
                      {cellAt(row, index) === '' ? <i className="muted">missing</i> : cellAt(row, index)}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </section>
    </Card>
  );
}
