import { type Notice, Refusal } from '../../../messages';
import { listed, quoted } from '../../../wording';
import { ESTIMATE_MARGIN, limits, tooMuchText } from '../limits';
import type { Chunk, Content } from '../types';
import { decode, decodeMixed, isAscii, isValid, utf8Text } from './decoding';

export const LF = 10;
export const CR = 13;
const BLOCK_BYTES = 1 << 20;
const encoder = new TextEncoder();

/** The position of the first CR or LF from `at` on. There must be one. */
export function lineEnd(bytes: Uint8Array, at: number): number {
  let end = at;
  while (bytes[end] !== LF && bytes[end] !== CR) end++;
  return end;
}

/** The start of the line after the one that ends at `end`. */
export function nextLine(bytes: Uint8Array, end: number): number {
  return end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
}

async function* fromUtf16(chunks: AsyncGenerator<Chunk>, encoding: string): AsyncGenerator<Chunk> {
  const decoder = new TextDecoder(encoding);
  for await (const { bytes, share } of chunks)
    yield { bytes: encoder.encode(decoder.decode(bytes, { stream: true })), share };
}

/** Cuts at line ends that depend on the text alone, never on how its chunks arrived. The blocks share one buffer. */
async function* wholeLines(chunks: AsyncGenerator<Chunk>, { name, size = Infinity }: Content): AsyncGenerator<Chunk> {
  let buffer = new Uint8Array(Math.min(BLOCK_BYTES, 2 * size + 16));
  let [filled, before] = [0, 0];
  for await (const { bytes, share } of chunks) {
    for (let at = 0; at < bytes.length; ) {
      const part = bytes.subarray(at, at + buffer.length - filled);
      buffer.set(part, filled);
      filled += part.length;
      at += part.length;
      if (filled < buffer.length) break;
      // A CR in the last place may be half of a CRLF.
      let cut = buffer[filled - 1] === CR ? filled - 1 : filled;
      while (cut > 0 && buffer[cut - 1] !== LF && buffer[cut - 1] !== CR) cut--;
      if (cut > 0) {
        yield { bytes: buffer.subarray(0, cut), share: before + ((share - before) * at) / bytes.length };
        buffer.copyWithin(0, cut);
        filled -= cut;
      } else if (filled < limits.lineBytes) {
        const larger = new Uint8Array(2 * filled);
        larger.set(buffer);
        buffer = larger;
      } else
        throw new Refusal('lineTooLong', `${name} has a line of more than 16 MB. A table needs one row on each line.`);
    }
    before = share;
  }
  if (filled === 0) return;
  if (buffer[filled - 1] !== LF) buffer[filled++] = LF;
  yield { bytes: buffer.subarray(0, filled), share: 1 };
}

/** The few cells that between them show the most different letters, since one word may read alike in several code pages. */
function exampleWords(text: string): string {
  const from = Math.max(0, text.search(/[\x80-\uffff]/) - 20);
  const cells = text.slice(from, from + 20_000).split(/[\n\r\t;|"]|,(?!\d)|(?<!\d),/);
  const words = [...new Set(cells)].map((cell) =>
    cell.slice(Math.max(0, cell.search(/[\x80-\uffff]/) - 20)).slice(0, 40),
  );
  const shown: string[] = [];
  while (shown.length < 3) {
    const seen = shown.join('');
    const news = words.map(
      (word) => new Set(word.match(/[\x80-\uffff]/g)?.filter((letter) => !seen.includes(letter))).size,
    );
    const most = Math.max(...news);
    if (most === 0) break;
    shown.push(words[news.indexOf(most)]);
  }
  return listed(shown.map(quoted));
}

/** A text file in any encoding, served as blocks of whole lines in UTF-8. */
export class TextFile {
  /** What there is to say about the encoding, by topic. */
  private readonly findings = new Map<string, Notice>();
  /** The first raw block. Finding the format and the header reads it several times, and seldom more. */
  private opening: Chunk | undefined;

  /** Without an `encoding`, the first block that is not ASCII decides. `unlimited` is for taking a sample. */
  constructor(
    readonly content: Content,
    public encoding: string | undefined,
    private readonly unlimited: boolean,
  ) {}

  private async detect(bytes: Uint8Array): Promise<string> {
    if (isValid(bytes, 'utf-8')) return 'utf-8';
    const { sound, stray } = decodeMixed(bytes);
    if (sound >= stray) return 'utf-8';
    const encoding = (await import('./codePages')).detectCodePage(bytes);
    const text = `The file is not UTF-8. It was read as ${encoding}, which gives ${exampleWords(decode(bytes, encoding))}. If that looks wrong, set the encoding.`;
    this.findings.set('guess', { code: 'encodingGuessed', level: 'warning', text });
    return encoding;
  }

  /** Returns the same array where there is nothing to change. */
  async toUtf8(bytes: Uint8Array): Promise<Uint8Array> {
    if (this.encoding?.startsWith('utf-16') || isAscii(bytes)) return bytes;
    this.encoding ??= await this.detect(bytes);
    const sound = isValid(bytes, this.encoding);
    if (sound && this.encoding === 'utf-8') return bytes;
    if (!sound) {
      const fate = this.encoding === 'utf-8' ? 'were read as windows-1252' : 'could not be read';
      const text = `Some bytes are not ${this.encoding} and ${fate}. If letters look wrong, set the encoding.`;
      this.findings.set('stray', { code: 'invalidBytes', level: 'warning', text });
    }
    return encoder.encode(this.encoding === 'utf-8' ? decodeMixed(bytes).text : decode(bytes, this.encoding));
  }

  /** Blocks that have yet to go through `toUtf8`, each before the next is asked for. */
  async *rawBlocks(notices: Notice[]): AsyncGenerator<Chunk> {
    const { content, encoding } = this;
    if (!this.unlimited && (content.size ?? 0) > limits.textBytes) throw tooMuchText(content.name);
    const { opening } = this;
    if (opening) yield opening;
    const chunks = encoding?.startsWith('utf-16') ? fromUtf16(content.chunks(true), encoding) : content.chunks(true);
    let read = 0;
    for await (const { bytes, share } of wholeLines(chunks, content)) {
      const isFirst = read === 0;
      read += bytes.length;
      const estimated = read > 32 * BLOCK_BYTES ? Math.max(read, read / share / ESTIMATE_MARGIN) : read;
      if (!this.unlimited && content.size === undefined && estimated > limits.textBytes)
        throw tooMuchText(content.name);
      if (!isFirst) yield { bytes, share };
      else if (!opening) {
        const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
        this.opening = { bytes: bytes.slice(marked ? 3 : 0), share };
        yield this.opening;
      }
    }
    notices.push(...this.findings.values());
  }

  /** Each block ends in a line end, and is overwritten by the next. */
  async *blocks(notices: Notice[]): AsyncGenerator<Chunk> {
    for await (const { bytes, share } of this.rawBlocks(notices)) yield { bytes: await this.toUtf8(bytes), share };
  }

  /** For formats with one record on each line. `first` is the number of the first line. */
  async *lines(notices: Notice[]): AsyncGenerator<{ lines: string[]; first: number; share: number }> {
    let first = 1;
    for await (const { bytes, share } of this.blocks(notices)) {
      const lines = utf8Text(bytes)
        .split(/\r\n?|\n/)
        .slice(0, -1);
      yield { lines, first, share };
      first += lines.length;
    }
  }
}
