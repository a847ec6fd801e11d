import { writeModel } from '../../engine/formats/boostlab/file';
import { type ExportFormat, exportModel } from '../../engine/formats/formats';
import type { Notice } from '../../engine/messages';
import { requireRun } from '../session';

export interface Written {
  file: Blob;
  /** The start of a text, or all of a short one. */
  preview: string;
  isWhole: boolean;
  notices: Notice[];
}

const previewLength = 60_000;

export async function write({ format, byName }: { format: ExportFormat; byName?: boolean }): Promise<Written> {
  const { content, notices } = await exportModel(requireRun().model, format, { byName });
  const text = typeof content === 'string' ? content : '';
  const isWhole = text.length <= previewLength;
  const preview = isWhole ? text : text.slice(0, text.lastIndexOf('\n', previewLength));
  return { file: new Blob([content as BlobPart]), preview, isWhole, notices };
}

/** Turns one zip, or the files of a folder, into a model file. The open model stays as it is. */
export async function importSpark(
  picked: { path: string; file: Blob }[],
): Promise<{ file: Blob; notices: Notice[]; canScore: boolean }> {
  const { isModelPart, unzipModel } = await import('../../engine/formats/sparkModel/files');
  const { importSparkModel } = await import('../../engine/formats/sparkModel/importModel');
  const bytesOf = async (file: Blob): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
  const isArchive = picked.length === 1 && !picked[0].path.includes('/');
  const files = isArchive ? unzipModel(await bytesOf(picked[0].file)) : new Map<string, Uint8Array>();
  for (const { path, file } of picked) if (isModelPart(path)) files.set(path, await bytesOf(file));
  const model = await importSparkModel(files);
  return { file: new Blob([writeModel(model)]), notices: model.origin.notices, canScore: !model.pipeline.unsupported };
}
