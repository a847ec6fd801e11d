import { fileURLToPath } from 'node:url';
import { samplePath, sharedPath } from '../../test/shared';

export interface BenchTable {
  name: string;
  /** `main` tables carry the target and guided the defaults. `check` tables were kept out of that choice. */
  group: 'main' | 'check';
  path: string;
  target: string;
  task: 'regression' | 'classification';
  /** Ids and free text, which no library is shown. */
  drop?: string[];
  /** The peers' script writes the file from `sklearn.datasets.load_<bundled>`. */
  bundled?: string;
  /** Arguments for `pandas.read_csv`. Boostlab is told nothing. */
  pandas?: Record<string, string>;
}

export const cacheFolder = fileURLToPath(new URL('../.cache/accuracy', import.meta.url));

type Rest = Pick<BenchTable, 'drop' | 'pandas'>;

function main(name: string, target: string, task: BenchTable['task'], rest: Rest = {}): BenchTable {
  return { name, group: 'main', path: sharedPath(`datasets/${name}.csv`), target, task, ...rest };
}

function sample(name: string, target: string, task: BenchTable['task']): BenchTable {
  return { name, group: 'check', path: samplePath(`${name}.csv`), target, task };
}

function bundled(name: string, task: BenchTable['task']): BenchTable {
  return { name, group: 'check', path: `${cacheFolder}/${name}.csv`, target: 'target', task, bundled: name };
}

export const tables: BenchTable[] = [
  main('sao-paulo-traffic', 'Slowness in traffic (%)', 'regression', { pandas: { sep: ';', decimal: ',' } }),
  main('penguins', 'species', 'classification'),
  main('titanic-891', 'Survived', 'classification', { drop: ['PassengerId', 'Name', 'Ticket', 'Cabin'] }),
  main('allstate-train-1000-coded', 'lossSorted', 'regression'),
  main('insurance', 'expenses', 'regression'),
  main('mlc_churn', 'churn', 'classification', { drop: ['rownames'] }),
  main('auto-claims', 'PAID', 'regression', { drop: ['rownames'] }),
  main('online_shoppers_intention', 'Revenue', 'classification'),
  main('avazu-train-15000-reduced', 'click', 'classification'),
  main('california-housing', 'median_house_value', 'regression'),
  main('adult', 'income', 'classification'),
  main('diamonds', 'price', 'regression'),
  bundled('wine', 'classification'),
  bundled('diabetes', 'regression'),
  bundled('breast_cancer', 'classification'),
  sample('concrete', 'compressive_strength', 'regression'),
  bundled('digits', 'classification'),
  sample('ames', 'Sale_Price', 'regression'),
  sample('credit', 'Status', 'classification'),
];
