import * as binary from '../../../kernels/generated/text';
import { type Kernels, labelSlots, TextBlock, TextPass, tableBytes } from '../../../kernels/generated/text';
import { kernelModule } from '../../../kernels/module';
import { Helpers } from '../../../kernels/threads';

export const MOST_FIELDS = 10_000;
export const TEXT_BYTES = 2 << 20;
/** The most that one scan holds. A block of 1 MB seldom has more, and is then scanned again from there. */
export const SCAN_CELLS = 640_000;
export const SCAN_ROWS = 1 << 17;
/** For the bytes of remembered labels. */
export const SPARE_BYTES = 1 << 20;

const PAGE_BYTES = 1 << 16;
/** Kernels load and store a little past the end of what they are given. */
const MARGIN = 1024;

/** The last memory that was released, for each number of threads. Its helpers sleep until the next pass. */
const spares = new Map<number, ScanMemory>();

/**
 * The memory of the text kernels, with their helper threads. Its parts have room for the worst case, and most of their
 * pages are never touched. That is why it is no `Workspace`, which clears what it hands out again.
 */
export class ScanMemory {
  readonly kernels: Kernels;
  readonly helpers: Helpers | undefined;
  readonly bytes: Uint8Array;
  readonly shorts: Uint16Array;
  readonly words: Int32Array;
  readonly numbers: Float64Array;
  readonly pass: TextPass;
  /** One for a single thread. Otherwise two groups, so that one can be scanned while the other is used. */
  readonly blocks: TextBlock[];
  /** The pointers to a tile's codes, a list of fields, copied rows and the first spare byte. */
  readonly places: { codes: number; fields: number; copies: number; spare: number };

  static open(threads: number): ScanMemory {
    const spare = spares.get(threads);
    spares.delete(threads);
    return spare ?? new ScanMemory(threads);
  }

  private constructor(private readonly threads: number) {
    let size = tableBytes;
    const claim = (bytes: number): number => {
      const pointer = size;
      size += 64 * Math.ceil(bytes / 64) + MARGIN;
      return pointer;
    };
    const blockCount = threads > 1 ? 4 * threads : 1;
    const [pass, blocks] = [claim(TextPass.bytes), claim(blockCount * TextBlock.bytes)];
    const tables = { letters: claim(512 * MOST_FIELDS), labels: claim(16 * labelSlots) };
    this.places = {
      codes: claim(4 * SCAN_ROWS),
      fields: claim(4 * MOST_FIELDS),
      // A cell of one byte and its delimiter may gain two quotes.
      copies: claim(2 * TEXT_BYTES),
      spare: claim(SPARE_BYTES),
    };
    const parts = Array.from({ length: blockCount }, () => ({
      text: claim(TEXT_BYTES),
      marks: claim(MOST_FIELDS),
      lines: claim(8 * SCAN_ROWS),
      leads: claim(2 * SCAN_ROWS),
      bounds: claim(8 * SCAN_CELLS),
      values: claim(8 * SCAN_CELLS),
      kinds: claim(SCAN_CELLS),
    }));
    const pages = Math.ceil(size / PAGE_BYTES);
    const module = kernelModule(threads > 1, binary);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: threads > 1 });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    const { buffer } = memory;
    const view = new DataView(buffer);
    this.kernels = exports as unknown as Kernels;
    this.bytes = new Uint8Array(buffer);
    this.shorts = new Uint16Array(buffer);
    this.words = new Int32Array(buffer);
    this.numbers = new Float64Array(buffer);
    this.pass = Object.assign(new TextPass(view, pass), tables);
    this.blocks = parts.map((part, at) => Object.assign(new TextBlock(view, blocks + at * TextBlock.bytes), part));
    this.kernels.prepareText();
    this.helpers = threads > 1 ? new Helpers(threads - 1, { module, memory }, exports) : undefined;
  }

  clear(pointer: number, bytes: number): void {
    this.words.fill(0, pointer / 4, (pointer + bytes) / 4);
  }

  /** Call once, with no scan under way, and use nothing here afterwards. */
  release(): void {
    spares.get(this.threads)?.helpers?.dismiss();
    spares.set(this.threads, this);
  }
}
