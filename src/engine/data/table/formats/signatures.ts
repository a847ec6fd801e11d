import { Refusal } from '../../../messages';
import { byteText } from '../text/decoding';

const EXPORT = 'Export the table as CSV, xlsx or Parquet, and open that.';
export const JSON_ADVICE = 'Write it as an array of objects, or with one object on each line.';
const UNPACK = 'Unpack it first, or pack the table as zip or gzip.';

/** How files start, with one character for each byte and `~` for each control character but tabs and line ends. */
const BINARY: [RegExp, string, string?][] = [
  [/^\x89PNG/, 'a PNG picture'],
  [/^\xff\xd8\xff/, 'a JPEG picture'],
  [/^GIF8[79]a/, 'a GIF picture'],
  [/^(?:RIFF.{4}WEBP|BM.{4}~{4}|II\*~|MM~\*|.{4}ftyp(?:hei|avi|mif))/s, 'a picture'],
  [/^(?:RIFF.{4}(?:WAVE|AVI )|~~.{2}ftyp|ID3~~|OggS~)/s, 'a sound or video file'],
  [/^\s*%PDF-/, 'a PDF document'],
  [
    /^\xd0\xcf~\xe0/,
    'an old Excel (.xls) file or a password-protected workbook',
    'Save it as .xlsx or CSV, without a password.',
  ],
  [/^SQLite format 3/, 'an SQLite database'],
  [/^(?:ARROW1|FEA1~)/, 'an Arrow or Feather file'],
  [/^(?:\x89HDF|\x93NUMPY|\x80~[\x95}\]c(])/, 'an HDF5, NumPy or pickle file'],
  [/^(?:RD[XA][23]\n|X\n~~~)/, 'an R data file'],
  [/^(?:\$FL[23]|<stata_dta>|~{12}\xc2\xea\x81)/, 'an SPSS, Stata or SAS file'],
  [/^(?:7z\xbc\xaf|Rar!~|BZh\d1AY|\xfd7zXZ|\(\xb5\/\xfd)/, 'a 7z, RAR, bzip2, xz or Zstandard archive', UNPACK],
  [/^.{257}ustar[~ ]/s, 'a tar archive', UNPACK],
  [/^(?:\xff\xfe~~|~~\xfe\xff)/, 'UTF-32 text', 'Save it as UTF-8.'],
];

const TEXTUAL: [RegExp, string, string?][] = [
  [/^\s*\{\s*"format"\s*:\s*"boostlab/, 'a Boostlab model (JSON)', 'Open it as a model, not as data.'],
  [
    /^\s*(?:\{\s*(?:"[^"\n]*"\s*:|\}\s*$)|\[\s*(?:[[{]|\]\s*$|(?:"[^"\n]*"|[-\d.]+)\s*,))/,
    'a JSON file that is not a list of records',
    JSON_ADVICE,
  ],
  [/^\s*(?:<\?xml[^>]*>\s*)?<svg\b/i, 'an SVG picture'],
  [/^\s*<(?:!doctype html|html|head|body|table|meta|div)[\s>]/i, 'a web page (HTML)'],
  [/^\s*<(?:\?xml|!--|!doctype)/i, 'an XML file'],
  [/^\{\\rtf/, 'a rich-text document'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Fetch the real file with git lfs pull.'],
];

export function looksLike(name: string, what: string, advice: string = EXPORT): Refusal {
  return new Refusal('unsupportedFile', `${name} looks like ${what}, which Boostlab cannot read as a table. ${advice}`);
}

function refuseMatch(name: string, start: string, signatures: typeof BINARY): void {
  const found = signatures.find(([pattern]) => pattern.test(start));
  if (found) throw looksLike(name, found[1], found[2]);
}

export function refuseKnownBinary(name: string, start: Uint8Array): void {
  refuseMatch(name, byteText(start.map((byte) => (byte < 32 && ![9, 10, 13].includes(byte) ? 126 : byte))), BINARY);
}

/** Whether the text starts with an object, or an array of them, and is not one of our models. */
export function startsJsonRecords(start: string): boolean {
  const bare = start.replace(/^[ \t]*(?:#|\/\/|```).*/gm, '');
  return /^\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:/.test(bare) && !TEXTUAL[0][0].test(start);
}

/** `start` is the beginning of the file, decoded. */
export function refuseOtherText(name: string, start: string): void {
  refuseMatch(name, start, TEXTUAL);
  // Fixed-width exports pad with NUL, and terminals leave escape codes.
  const controls = start.replace(/[^\0-\cZ]|[\t\n\r\f\0]/g, '').length;
  const nuls = start.split('\0').length - 1;
  if (controls > 2 + 0.03 * start.length || nuls > 0.6 * start.length) throw looksLike(name, 'a binary file');
}
