import { writeModel } from '../../engine/formats/boostlab/file';
import { type ExportFormat, exportModel, modelFormats } from '../../engine/formats/formats';
import type { Notice } from '../../engine/messages';
import type { CallContext } from '../protocol';

export interface Written {
  file: Blob;
  /** The start of a text, or all of a short one. */
  preview: string;
  isWhole: boolean;
  notices: Notice[];
}

const previewLength = 60_000;

export async function write(
  { format, byName }: { format: ExportFormat; byName?: boolean },
  { session }: CallContext,
): Promise<Written> {
  const { content, notices } = await exportModel(session.requireRun().model, format, { byName });
  const text = typeof content === 'string' ? content : '';
  const isWhole = text.length <= previewLength;
  const preview = isWhole ? text : text.slice(0, text.lastIndexOf('\n', previewLength));
  return { file: new Blob([content as BlobPart]), preview, isWhole, notices };
}

export interface Converted {
  file: Blob;
  notices: Notice[];
  canScore: boolean;
}

/** Turns one zip, or the files of a folder, into a model file. The open model stays as it is. */
export async function importSpark(picked: { path: string; file: Blob }[]): Promise<Converted> {
  const bytesOf = async (file: Blob): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
  const isArchive = picked.length === 1 && !picked[0].path.includes('/');
  const files = new Map(picked.map(({ path, file }) => [path, file]));
  const folder = { paths: [...files.keys()], read: (path: string) => bytesOf(files.get(path) as Blob) };
  const model = await modelFormats['spark-model'].reader.read(isArchive ? await bytesOf(picked[0].file) : folder);
  return { file: new Blob([writeModel(model)]), notices: model.origin.notices, canScore: !model.pipeline.unsupported };
}
