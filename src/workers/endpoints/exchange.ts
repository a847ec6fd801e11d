import { writeModel } from '../../engine/formats/boostlab/file';
import { type ExportFormat, exportFormats, exportModel, modelFormats } from '../../engine/formats/formats';
import { looksLikeModel, signatureBytes } from '../../engine/formats/signatures';
import type { ExportOptions, FormatOffer, ModelFormat, Purpose } from '../../engine/formats/types';
import type { Notice } from '../../engine/messages';
import type { CallContext } from '../protocol';

export interface Offer extends Pick<FormatOffer, 'help' | 'usage' | 'option'> {
  format: ExportFormat;
  title: string;
  /** What follows the target's name in the file's. */
  ending: string;
}

/** The formats that serve a purpose, with those that suit the open model first. */
export function offers(purpose: Purpose, { session }: CallContext): Offer[] {
  const { model } = session.requireRun();
  const found = exportFormats.flatMap((format) => {
    const { title, writer }: ModelFormat = modelFormats[format];
    if (writer?.offer?.purpose !== purpose) return [];
    const { help, usage, option, suffix = '', suits } = writer.offer;
    return {
      format,
      title,
      help,
      usage,
      option,
      ending: `${suffix}.${writer.extension}`,
      isSuited: suits?.(model) ?? false,
    };
  });
  return found.sort((a, b) => Number(b.isSuited) - Number(a.isSuited));
}

export interface Written {
  file: Blob;
  /** The start of a text, or all of a short one. */
  preview: string;
  isWhole: boolean;
  notices: Notice[];
}

const previewLength = 60_000;

export async function write(
  { format, ...options }: { format: ExportFormat } & ExportOptions,
  { session }: CallContext,
): Promise<Written> {
  const { content, notices } = await exportModel(session.requireRun().model, format, options);
  const text = typeof content === 'string' ? content : '';
  const isWhole = text.length <= previewLength;
  const preview = isWhole ? text : text.slice(0, Math.max(text.lastIndexOf('\n', previewLength), previewLength / 2));
  return { file: new Blob([content as BlobPart]), preview, isWhole, notices };
}

export async function isModel(file: Blob): Promise<boolean> {
  return looksLikeModel(new Uint8Array(await file.slice(0, signatureBytes).arrayBuffer()));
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
