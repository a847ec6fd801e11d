import type { ReactElement } from 'react';
import type { DotAxis } from '../../../../engine/explanation/dotAxis';
import { AxisBottom, type Scale } from '../../../shared/charts/Axes';
import { formatTick } from '../../../shared/charts/format';
import { fitText, textWidth } from '../../../shared/charts/text';
import { type Naming, valueText } from '../../../shared/wording/rules';

const narrowestBand = 26;

interface FeatureAxisProps {
  naming: Naming;
  axis: DotAxis;
  x: Scale;
  y: Scale;
  /** Follows the feature's name. */
  note?: string;
  /** False where the chart names the feature itself. */
  named?: boolean;
}

/** A feature along the bottom of a chart: numbers, dates or named bands, with a place for blanks. */
export function FeatureAxis({ naming, axis, x, y, note = '', named = true }: FeatureAxisProps): ReactElement {
  const { feature, bands, blankAt, othersAt, domain } = axis;
  const [left, right] = x.range();
  const label = named
    ? fitText(naming.run.features[feature].name, right - left - 18 - textWidth(note)) + note
    : undefined;
  if (bands) {
    const room = Math.max(narrowestBand * 2, x(1) - x(0) - 7);
    const names = bands.map((code) => valueText(naming, feature, code));
    if (othersAt !== undefined) names[othersAt] = 'others';
    if (blankAt !== undefined) names[blankAt] = 'blank';
    const tight = x(1) - x(0) - 7;
    const format = (band: number): string => fitText(names[band], tight >= narrowestBand ? tight : room);
    return <AxisBottom x={x} y={y} label={label} ticks={[...names.keys()]} format={format} />;
  }
  const firstValue = blankAt === undefined ? domain[0] : domain[0] + (domain[1] - domain[0]) / 6;
  const isTime = naming.timeFeatures.includes(feature);
  const count = Math.max(2, (right - left) / (isTime ? textWidth('2000-00-00') * 1.5 : 55));
  const ticks = x.ticks(count).filter((tick) => tick >= firstValue && tick !== blankAt);
  const format = (tick: number): string => {
    if (tick === blankAt) return 'blank';
    if (!isTime) return formatTick(tick, domain[1] - domain[0]);
    return valueText(naming, feature, tick).slice(0, domain[1] - domain[0] > 4 * 864e5 ? 10 : 16);
  };
  return (
    <AxisBottom x={x} y={y} label={label} ticks={blankAt === undefined ? ticks : [blankAt, ...ticks]} format={format} />
  );
}
