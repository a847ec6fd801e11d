import { expose } from 'comlink';
import { vi } from 'vitest';
import { createApi } from '../src/workers/api';
import { Session } from '../src/workers/session';
import { createFoldApi } from '../src/workers/tuning/foldApi';

// Node serves one port until it is empty, so a loop that pauses by posting to itself would never let the page be heard.
vi.hoisted(() => {
  globalThis.MessageChannel = class extends MessageChannel {
    constructor() {
      super();
      const post = this.port2.postMessage.bind(this.port2);
      this.port2.postMessage = (message, transfer) =>
        message === null ? void setImmediate(post, null) : post(message, transfer);
    }
  };
});

/** Node 20 clones a File as a nameless Blob, so a file is cloned as `{ blob, fileName }` and put together again. */
function mapValues(value: unknown, change: (value: object) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const changed = change(value);
  if (changed) return changed;
  if (Array.isArray(value)) return value.map((inner) => mapValues(inner, change));
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, mapValues(inner, change)]));
}

export function packFiles(value: unknown): unknown {
  return mapValues(value, (one) => one instanceof File && { packedBlob: one.slice(), fileName: one.name });
}

export function unpackFiles(value: unknown): unknown {
  const unpack = ({ packedBlob, fileName }: { packedBlob?: Blob; fileName?: string }): File | undefined =>
    packedBlob && new File([packedBlob], fileName as string);
  return mapValues(value, unpack);
}

/** A Worker in this thread: the real API of the script that it is given, at the far end of a real MessageChannel. */
export class WorkerInNode extends EventTarget {
  /** The page's newest worker. */
  static current: WorkerInNode | undefined;
  readonly session = new Session();
  private readonly port: MessagePort;

  constructor(script: URL) {
    super();
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    port1.onmessage = ({ data }) => this.dispatchEvent(new MessageEvent('message', { data }));
    const inside = Object.assign(new EventTarget(), { postMessage: port2.postMessage.bind(port2) });
    port2.onmessage = ({ data }) => inside.dispatchEvent(new MessageEvent('message', { data: unpackFiles(data) }));
    const isMain = script.pathname.endsWith('/main.ts');
    if (isMain) WorkerInNode.current = this;
    expose(isMain ? createApi(this.session) : createFoldApi(), inside);
  }

  postMessage(message: unknown, transfer: Transferable[]): void {
    this.port.postMessage(packFiles(message), transfer);
  }

  terminate(): void {
    this.port.close();
    this.session.endRun();
  }

  /** As when the script throws or cannot be loaded. */
  die(message: string): void {
    this.dispatchEvent(Object.assign(new Event('error'), { message }));
  }
}
