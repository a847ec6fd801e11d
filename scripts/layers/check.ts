import { readdirSync, readFileSync } from 'node:fs';
import { lossNames } from '../../src/engine/losses';
import { recipeNames } from '../../src/engine/recipes';
import { layerFaults } from './rules';

const names = [...lossNames, ...recipeNames];

// The kernels are AssemblyScript, and their bindings are generated.
const files = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .map((file) => `src/${file.replaceAll('\\', '/')}`)
  .filter((file) => /\.tsx?$/.test(file) && !/\/kernels\/(assembly|generated)\//.test(file));

const faults = layerFaults(Object.fromEntries(files.map((file) => [file, readFileSync(file, 'utf8')])), names);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
