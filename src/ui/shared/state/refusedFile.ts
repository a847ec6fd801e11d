import { create } from 'zustand';
import type { RefusalCode } from '../../../engine/codes';
import type { Source } from './store';

/** The refusals that another encoding, delimiter, header row or sheet may cure. */
export const curable: RefusalCode[] = [
  'badHeaderRow',
  'badLine',
  'badOption',
  'emptyFile',
  'noRows',
  'partsDiffer',
  'raggedRows',
  'tooManyColumns',
  'unknownSheet',
];

/** A file that was refused, while the user is choosing how to read it. */
export const useRefusedFile = create<{ refused?: { source: Source; message: string } }>(() => ({}));
