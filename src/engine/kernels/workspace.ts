import { Refusal } from '../messages';
import type { Kernels } from './generated/bindings';
import { type KernelBinary, kernelModule } from './module';
import { Helpers } from './threads';

const pageBytes = 65_536;
const maxPages = 65_536;
/** Up to this size a memory is made larger than asked, so that it can serve the next job too. */
const roomyPages = 1024;
const cacheLine = 64;

interface ArrayType<Values> {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Values;
}

interface RecordType<Fields> {
  bytes: number;
  new (view: DataView, pointer: number): Fields;
}

/** A kernel's parameters after `task` and `thread`. */
type TaskArguments<Kernel> = Kernel extends (task: number, thread: number, ...rest: infer Rest) => unknown
  ? Rest
  : never;

/**
 * A training on one thread, such as the Inspector's, must not push out a workspace that has helpers. A module
 * other than the main one is a purpose of its own.
 */
type Purpose = 'alone' | 'threaded' | 'prediction' | KernelBinary;

/** What `reserve` may add to the bytes that it is asked for. */
export const reserveOverhead = 2 * cacheLine;

/** The last released workspace of each purpose. Retraining reuses it and so never waits for the collector. */
const spares = new Map<Purpose, Workspace<unknown>>();

function allocate(pages: number, shared: boolean): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: Math.min(pages, maxPages), shared });
  } catch {
    const megabytes = Math.ceil((pages * pageBytes) / 1e6).toLocaleString('en');
    const message = `Training needs about ${megabytes} MB of memory, which is not available. Use fewer rows or features.`;
    throw new Refusal('tooLarge', message);
  }
}

/**
 * One WebAssembly memory with its kernels and threads. It never grows, so arrays reserved in it stay valid until
 * `release`; an array's `byteOffset` is its pointer.
 */
export class Workspace<Exports = Kernels> {
  readonly kernels: Exports;
  /** Kernels are given a `thread` below this. */
  readonly seats: number;
  private readonly purpose: Purpose;
  private readonly view: DataView;
  private readonly helpers: Helpers | undefined;
  /** The first page holds the kernels' own tables. */
  private used = pageBytes;
  private dirty = pageBytes;

  /** `bytes` may be generous: pages that are never touched take no memory. */
  static open<Exports = Kernels>(
    bytes: number,
    threads = 1,
    purpose: Purpose = threads > 1 ? 'threaded' : 'alone',
    binary = typeof purpose === 'string' ? undefined : purpose,
  ): Workspace<Exports> {
    const pages = 2 + Math.ceil(bytes / pageBytes);
    const spare = spares.get(purpose);
    spares.delete(purpose);
    const sparePages = (spare?.view.byteLength ?? 0) / pageBytes;
    const fits = sparePages >= pages && sparePages <= 2 * pages + roomyPages;
    if (spare?.seats === threads && spare.binary === binary && fits) return spare as Workspace<Exports>;
    spare?.helpers?.dismiss();
    return new Workspace(Math.max(pages, Math.min(2 * pages, roomyPages)), threads, purpose, binary);
  }

  private constructor(
    pages: number,
    threads: number,
    purpose: Purpose,
    private readonly binary: KernelBinary | undefined,
  ) {
    const module = kernelModule(threads > 1, binary);
    const memory = allocate(pages, threads > 1);
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    this.kernels = exports as Exports;
    this.seats = threads;
    this.purpose = purpose;
    this.view = new DataView(memory.buffer);
    this.helpers = threads > 1 ? new Helpers(threads - 1, { module, memory }, exports) : undefined;
  }

  get threads(): number {
    return 1 + (this.helpers?.count ?? 0);
  }

  /** A zeroed array that starts on a cache line. Vector loops may run up to 64 bytes past its end. */
  reserve<Values>(type: ArrayType<Values>, length: number): Values {
    const pointer = this.used;
    const end = pointer + (Math.ceil((length * type.BYTES_PER_ELEMENT) / cacheLine) + 1) * cacheLine;
    if (end > this.view.byteLength) throw new Error('The workspace was opened with too few bytes.');
    const buffer = this.view.buffer as ArrayBuffer;
    if (pointer < this.dirty) new Int32Array(buffer, pointer, (Math.min(end, this.dirty) - pointer) / 4).fill(0);
    this.used = end;
    return new type(buffer, pointer, length);
  }

  copy<Values extends { set(values: ArrayLike<number>): void }>(
    type: ArrayType<Values>,
    values: ArrayLike<number>,
  ): Values {
    const copy = this.reserve(type, values.length);
    copy.set(values);
    return copy;
  }

  /** Zeroed records, side by side. */
  records<Fields>(type: RecordType<Fields>, count: number): Fields[] {
    const first = this.reserve(Uint8Array, count * type.bytes).byteOffset;
    return Array.from({ length: count }, (_, index) => new type(this.view, first + index * type.bytes));
  }

  record<Fields extends object>(type: RecordType<Fields>, fields: Partial<NoInfer<Fields>>): Fields {
    return Object.assign(this.records(type, 1)[0], fields);
  }

  /** The pointer to an array of pointers. */
  pointersTo(records: { pointer: number }[]): number {
    const pointers = records.map(({ pointer }) => pointer);
    return this.copy(Uint32Array, pointers).byteOffset;
  }

  /** The record that starts at `pointer`. */
  recordAt<Fields>(type: RecordType<Fields>, pointer: number): Fields {
    return new type(this.view, pointer);
  }

  /** Calls `kernel(task, thread, ...values)` once for each task, on any thread, and returns when all are done. */
  run<Name extends keyof Exports & string>(kernel: Name, tasks: number, ...values: TaskArguments<Exports[Name]>): void {
    if (this.helpers && tasks > 1) {
      this.helpers.run(kernel, tasks, values as number[]);
      return;
    }
    const call = this.kernels[kernel] as (...values: number[]) => void;
    for (let task = 0; task < tasks; task++) call(task, 0, ...(values as number[]));
  }

  /** Call once, and use nothing reserved here afterwards. */
  release(): void {
    this.dirty = Math.max(this.dirty, this.used);
    this.used = pageBytes;
    spares.get(this.purpose)?.helpers?.dismiss();
    spares.set(this.purpose, this);
  }
}
