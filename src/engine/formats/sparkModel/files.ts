import { unzipSync } from 'fflate';
import { Refusal } from '../../messages';
import { isZip } from '../../zip';
import type { ModelSource } from '../types';

/** The files of a saved model by path, with `/` between folders. */
export type SavedFiles = Map<string, Uint8Array>;

const maxUnpackedBytes = 1e9;

/** The folder in which our own job records what Spark's format has no place for. Spark ignores it. */
export const jobNotesFolder = 'boostlab';

/** Whether a file can be part of a saved model. Anything else, such as predictions, need not be read. */
export function isModelPart(path: string): boolean {
  const [folder, name] = path.split('/').slice(-2);
  return ['metadata', 'data', 'treesMetadata', jobNotesFolder].includes(folder) && /^part-/.test(name ?? '');
}

export function unzipModel(archive: Uint8Array): SavedFiles {
  if (!isZip(archive))
    throw new Refusal(
      'notAModel',
      'This is not a zip archive. Choose the folder of a saved Spark model, or a zip of it.',
    );
  const slashed = (path: string): string => path.replaceAll('\\', '/');
  let unpacked = 0;
  try {
    const entries = unzipSync(archive, {
      filter: ({ name, originalSize }) => {
        if (!isModelPart(slashed(name))) return false;
        unpacked += originalSize;
        if (unpacked <= maxUnpackedBytes) return true;
        throw new Refusal(
          'packedTooLarge',
          'This archive unpacks to more than 1 GB. Zip only the folder of the model.',
        );
      },
    });
    return new Map(Object.entries(entries).map(([path, bytes]) => [slashed(path), bytes]));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(
      'modelDamaged',
      'This zip archive is damaged or encrypted. Zip the model again, or open its folder.',
    );
  }
}

export async function savedFilesOf(source: ModelSource): Promise<SavedFiles> {
  if (source instanceof Uint8Array) return unzipModel(source);
  const files: SavedFiles = new Map();
  for (const path of source.paths.filter(isModelPart)) files.set(path, await source.read(path));
  return files;
}

/** The part files directly inside a folder, in name order. */
export function partsIn(files: SavedFiles, folder: string): Uint8Array[] {
  const paths = [...files.keys()].filter((path) => path.startsWith(`${folder}part-`));
  return paths.sort().map((path) => files.get(path) as Uint8Array);
}

/** The outermost saved model, as a path that is empty or ends with `/`. Users wrap it in any number of folders. */
export function findRoot(files: SavedFiles): string {
  const folders = new Set([...files.keys()].flatMap((path) => /^(.*\/|)metadata\/part-[^/]*$/.exec(path)?.[1] ?? []));
  const roots = [...folders].filter((folder) => ![...folders].some((top) => top !== folder && folder.startsWith(top)));
  if (roots.length === 0) {
    throw new Refusal(
      'notAModel',
      'No saved Spark model was found here. Choose the folder that model.save() wrote (it holds a "metadata" folder), or a zip of it.',
    );
  }
  if (roots.length > 1) {
    throw new Refusal(
      'severalModels',
      `There are ${roots.length} saved Spark models here (${roots.slice(0, 3).join(', ')}). Choose the folder of one.`,
    );
  }
  return roots[0];
}
