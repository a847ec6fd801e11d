import type { Notice } from '../messages';
import type { Model } from '../model/types';

export interface Exported {
  content: string | Uint8Array;
  /** Where the export behaves otherwise than the model. */
  notices: Notice[];
}

/** Each writer is loaded when it is first used. */
const writers = {
  'debug-string': async (model: Model): Promise<Exported> => ({
    content: (await import('./debugString')).toDebugString(model),
    notices: [],
  }),
  onnx: async (model: Model): Promise<Exported> => (await import('./onnx/toOnnx')).toOnnx(model),
  pyspark: async (model: Model): Promise<Exported> => (await import('./pyspark/toPySpark')).toPySpark(model),
};

export type ExportFormat = keyof typeof writers;
export const exportFormats = Object.keys(writers) as ExportFormat[];

export function exportModel(model: Model, format: ExportFormat): Promise<Exported> {
  return writers[format](model);
}
