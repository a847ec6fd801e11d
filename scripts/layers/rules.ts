import { readSource, type Source, withoutExtension } from './source';

/** From the lowest to the highest. */
const uiLayers = ['shared', 'screens', 'shell'];

const engineEntries = ['src/engine/index'];

const descriptions = /^src\/engine\/(losses|recipes)\//;

/** Other things that may share a name with a loss or a recipe, such as the SQL dialect "spark". */
const otherSubjects = /(dialect|format|group|scaler)s?$/i;

function importFault(path: string, target: string): string | undefined {
  const [[, area, layer, screen], [, targetArea, targetLayer, targetScreen]] = [path.split('/'), target.split('/')];
  if (area === 'cli' && targetArea === 'engine' && !engineEntries.includes(target))
    return 'The command uses only the public entry of the engine.';
  if (area !== 'ui' || targetArea !== 'ui' || !uiLayers.includes(layer)) return undefined;
  if (uiLayers.indexOf(targetLayer) > uiLayers.indexOf(layer))
    return `Imports run from shell to screens to shared, so ${layer} cannot use ${targetLayer}.`;
  if (layer === 'screens' && targetLayer === 'screens' && screen !== targetScreen)
    return 'No screen imports another. Move what both need to shared.';
  return undefined;
}

function importFaults({ path, imports }: Source): string[] {
  return imports.flatMap(({ target, line }) => {
    const fault = importFault(path, target);
    return fault ? [`${path}:${line} imports ${target}. ${fault}`] : [];
  });
}

function nameFaults({ path, comparisons }: Source, names: string[]): string[] {
  if (descriptions.test(path)) return [];
  return comparisons
    .filter(({ literal, subject }) => names.includes(literal) && !otherSubjects.test(subject))
    .map(
      ({ literal, subject, line }) =>
        `${path}:${line} compares ${subject} with '${literal}'. Ask the description of the loss or recipe.`,
    );
}

/** For each file or folder, the siblings that it imports, each with one import as an example. */
type Siblings = Map<string, Map<string, string>>;

function siblingImports(sources: Source[]): Siblings {
  const graph: Siblings = new Map();
  for (const { path, imports } of sources) {
    for (const { target, line } of imports) {
      const [from, to] = [path.split('/'), target.split('/')];
      const depth = from.findIndex((name, index) => name !== to[index]);
      if (depth < 0) continue;
      const [child, sibling] = [from, to].map((names) => names.slice(0, depth + 1).join('/'));
      graph.set(child, (graph.get(child) ?? new Map()).set(sibling, `${path}:${line} imports ${target}`));
    }
  }
  return graph;
}

/** The imports along the shortest way from `start` back to itself. */
function cycleThrough(graph: Siblings, start: string): string[] | undefined {
  const ways = new Map<string, string[]>([[start, []]]);
  for (const [child, way] of ways) {
    for (const [sibling, example] of graph.get(child) ?? []) {
      if (sibling === start) return [...way, example];
      if (!ways.has(sibling)) ways.set(sibling, [...way, example]);
    }
  }
  return undefined;
}

function cycleFaults(sources: Source[]): string[] {
  const graph = siblingImports(sources);
  const faults = [...graph.keys()].flatMap((child) => {
    const cycle = cycleThrough(graph, child);
    const folder = child.slice(0, child.lastIndexOf('/'));
    return cycle ? [[`A cycle among the children of ${folder}:`, ...cycle.sort()].join('\n  ')] : [];
  });
  return [...new Set(faults)];
}

/** `files` maps paths from the project's root to their text. `names` are those of every loss and recipe. */
export function layerFaults(files: Record<string, string>, names: string[]): string[] {
  const paths = new Set(Object.keys(files).map(withoutExtension));
  const sources = Object.entries(files)
    .filter(([file]) => !/\.test\.tsx?$/.test(file))
    .map(([file, text]) => readSource(file, text, paths));
  return [
    ...sources.flatMap(importFaults),
    ...cycleFaults(sources),
    ...sources.flatMap((source) => nameFaults(source, names)),
  ];
}
