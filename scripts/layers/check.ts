import { readdirSync, readFileSync } from 'node:fs';
import { layerFaults } from './rules';

const names = ['standard', 'spark', 'squared', 'absolute', 'poisson', 'gamma', 'logistic', 'softmax'];

// The kernels are AssemblyScript, and their bindings are generated.
const files = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .map((file) => `src/${file.replaceAll('\\', '/')}`)
  .filter((file) => /\.tsx?$/.test(file) && !/\/kernels\/(assembly|generated)\//.test(file));

const faults = layerFaults(Object.fromEntries(files.map((file) => [file, readFileSync(file, 'utf8')])), names);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
