// Compiles src/engine/kernels/assembly into one WebAssembly module, and writes it with its TypeScript types
// into src/engine/kernels/generated. A file in assembly/lazy becomes a module of its own, which the first load is spared.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const sourceFolder = fileURLToPath(new URL('../src/engine/kernels/assembly', import.meta.url));
const outputFolder = join(sourceFolder, '..', 'generated');

/** KERNEL_NAMES=1 keeps the functions' names, for a profiler. */
const keepsNames = Boolean(process.env.KERNEL_NAMES);

const fieldTypes = {
  i32: { bytes: 4, accessor: 'Int32' },
  usize: { bytes: 4, accessor: 'Uint32' },
  f64: { bytes: 8, accessor: 'Float64' },
};

function readSources() {
  const paths = readdirSync(sourceFolder, { recursive: true }).filter((path) => path.endsWith('.ts'));
  return new Map(
    paths.sort().map((path) => [path.replaceAll('\\', '/'), readFileSync(join(sourceFolder, path), 'utf8')]),
  );
}

/** What files outside lib/ export, the module exports. */
function isEntry(path) {
  return !path.startsWith('lib/');
}

function isLazy(path) {
  return path.startsWith('lazy/');
}

/** The sources are written so that the linter can read them: decorators as comments, and `type` in imports. */
function asAssemblyScript(source) {
  return source
    .replace(/^( *)\/\/ (@inline|@unmanaged)$/gm, '$1$2')
    .replace(/^import [^;]*;/gm, (statement) => statement.replace(/\btype /g, ''));
}

async function compile(sources) {
  const { default: asc } = await import('assemblyscript/asc');
  const options = [
    ...['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--enable', 'simd'],
    ...(keepsNames ? ['--debug'] : []),
    ...['--importMemory', '--noExportMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
  ];
  let binary;
  const { error, stderr } = await asc.main([...[...sources.keys()].filter(isEntry), ...options, '-o', 'kernels.wasm'], {
    readFile: (path) => (sources.has(path) ? asAssemblyScript(sources.get(path)) : null),
    writeFile: (path, contents) => {
      if (path.endsWith('.wasm')) binary = Buffer.from(contents);
    },
    listFiles: () => [],
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return binary;
}

function binaryModule(binary) {
  const memoryImport = Buffer.from('\x03env\x06memory\x02', 'latin1');
  return [
    '/** Once gzipped, hexadecimal is a tenth smaller than base64. */',
    `export const binaryHex: string = '${binary.toString('hex')}';`,
    '/** The byte that says whether the imported memory is shared. */',
    `export const memoryFlagsAt = ${binary.indexOf(memoryImport) + memoryImport.length};`,
  ].join('\n');
}

function withoutComments(source) {
  return source.replace(/\/\*[\s\S]*?\*\/|\/\/(?! @).*/g, '');
}

/** Every parameter is a number; a record is passed by its pointer. */
function kernelSignatures(source) {
  return [...source.matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm)].map(([, name, parameters, result]) => {
    const numbers = [...parameters.matchAll(/(\w+):/g)].map(([, parameter]) => `${parameter}: number`);
    return `  ${name}(${numbers.join(', ')}): ${result === 'void' ? 'void' : 'number'};`;
  });
}

/** Mirrors each unmanaged class as a class of accessors. Fields are aligned to their own size, as in AssemblyScript. */
function recordClasses(source) {
  return [...source.matchAll(/^\/\/ @unmanaged\s+(?:export )?class (\w+) \{([^}]*)\}/gm)].map(([, name, body]) => {
    let size = 0;
    const accessors = [...body.matchAll(/(\w+): (\w+);/g)].map(([, field, type]) => {
      const { bytes, accessor } = fieldTypes[type] ?? fieldTypes[/^[A-Z]/.test(type) ? 'usize' : ''] ?? {};
      if (!bytes) throw new Error(`${name}.${field} must be i32, usize, f64 or a record`);
      const offset = Math.ceil(size / bytes) * bytes;
      size = offset + bytes;
      return [
        `  get ${field}(): number { return this.view.get${accessor}(this.pointer + ${offset}, true); }`,
        `  set ${field}(value: number) { this.view.set${accessor}(this.pointer + ${offset}, value, true); }`,
      ].join('\n');
    });
    return [
      `export class ${name} {`,
      `  static readonly bytes = ${size};`,
      '  private readonly view: DataView;',
      '  readonly pointer: number;',
      '  constructor(view: DataView, pointer: number) { this.view = view; this.pointer = pointer; }',
      ...accessors,
      '}',
    ].join('\n');
  });
}

/** Whole-number constants that both languages need. */
function sharedConstants(source) {
  const constants = [...source.matchAll(/^export const (\w+)(?:: (?:i32|usize))? = (\d+);/gm)];
  return constants.map(([, name, value]) => `export const ${name} = ${value};`);
}

function bindingsModule(sources) {
  const texts = [...sources].map(([path, source]) => ({ path, text: withoutComments(source) }));
  return [
    'export interface Kernels {',
    ...texts.filter(({ path }) => isEntry(path)).flatMap(({ text }) => kernelSignatures(text)),
    '}',
    ...texts.flatMap(({ text }) => [...sharedConstants(text), ...recordClasses(text)]),
  ].join('\n');
}

const sources = readSources();
const stampPath = join(outputFolder, 'stamp');
const stamp = createHash('sha256')
  .update(readFileSync(fileURLToPath(import.meta.url)))
  .update(JSON.stringify([keepsNames, ...sources]))
  .digest('hex');

if (!existsSync(stampPath) || readFileSync(stampPath, 'utf8') !== stamp) {
  const main = new Map([...sources].filter(([path]) => !isLazy(path)));
  // The Spark recipe's search shares its memory with the other kernels, so it comes in a second copy of them.
  const binary = await compile(new Map([...main].filter(([path]) => path !== 'sparkSearch.ts')));
  const header = '// Written by scripts/build-kernels.mjs.\n';
  mkdirSync(outputFolder, { recursive: true });
  writeFileSync(join(outputFolder, 'binary.ts'), `${header}${binaryModule(binary)}\n`);
  writeFileSync(join(outputFolder, 'withSpark.ts'), `${header}${binaryModule(await compile(main))}\n`);
  writeFileSync(join(outputFolder, 'bindings.ts'), `${header}${bindingsModule(main)}\n`);
  for (const entry of [...sources].filter(([path]) => isLazy(path))) {
    const own = await compile(new Map([...[...sources].filter(([path]) => !isEntry(path)), entry]));
    const text = `${header}${binaryModule(own)}\n${bindingsModule(new Map([entry]))}\n`;
    writeFileSync(join(outputFolder, basename(entry[0])), text);
  }
  writeFileSync(stampPath, stamp);
  console.log(`Built the kernels: ${binary.length} bytes.`);
}
