// Rebuilds public/datasets. Needs a Debian system (apt-get, dpkg-deb, xz) and the parity environment in .venv.

import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Papa from 'papaparse';
import { samples } from '../../src/ui/shared/state/samples';
import { sales, visits } from './lessonTables';
import { readDataFrame } from './rData';
import { claims, clicks } from './simulated';

const OUT = 'public/datasets';
const FRAMES = { churn: 'mlc_churn', credit: 'credit_data', penguins: 'penguins', ames: 'ames', concrete: 'concrete' };

function writeCsv(id: string, rows: (string | number | null)[][], folder = OUT): void {
  // Fifteen digits, as R prints them, so that 0.1 + 0.2 does not show its binary tail.
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? Number(cell.toPrecision(15)) : cell)));
  writeFileSync(`${folder}/${id}.csv`, `${Papa.unparse(cells, { newline: '\n' })}\n`);
}

function copyModeldata(scratch: string): void {
  execFileSync('apt-get', ['download', 'r-cran-modeldata'], { cwd: scratch });
  execFileSync('dpkg-deb', ['-x', readdirSync(scratch)[0], '.'], { cwd: scratch });
  for (const [id, frame] of Object.entries(FRAMES)) {
    writeCsv(id, readDataFrame(`${scratch}/usr/lib/R/site-library/modeldata`, frame));
  }
  copyFileSync(`${scratch}/usr/share/doc/r-cran-modeldata/copyright`, `${OUT}/LICENSE-modeldata.txt`);
}

function copySparkExample(): void {
  const packages = `.venv/lib/${readdirSync('.venv/lib')[0]}/site-packages`;
  copyFileSync(`${packages}/pyspark/data/mllib/sample_libsvm_data.txt`, `${OUT}/sample_libsvm_data.txt`);
  const notice = 'Apache Spark\nCopyright 2014 and onwards The Apache Software Foundation.\n';
  writeFileSync(`${OUT}/LICENSE-spark.txt`, notice + readFileSync('/usr/share/common-licenses/Apache-2.0', 'utf8'));
}

function writeCredits(): void {
  const entries = samples.map(
    ({ file, title, credit, licence }) => `${file}: ${title}\n  ${credit}\n  Licence: ${licence}\n`,
  );
  const closing =
    'The licence texts are in LICENSE-modeldata.txt and LICENSE-spark.txt. `npm run samples` rebuilds this folder.\n';
  writeFileSync(`${OUT}/CREDITS.txt`, [...entries, closing].join('\n'));
}

mkdirSync(OUT, { recursive: true });
writeCsv('claims', claims());
writeCsv('clicks', clicks());
writeCsv('sales', sales(), 'lessons');
writeCsv('visits', visits(), 'lessons');
const scratch = mkdtempSync(join(tmpdir(), 'boostlab-samples-'));
try {
  copyModeldata(scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
copySparkExample();
writeCredits();
