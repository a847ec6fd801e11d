const CHUNK_BYTES = 1 << 22;

/** False too where a file can no longer be read, as after it has changed on disk. */
export async function hasSameBytes(first: Blob, second: Blob): Promise<boolean> {
  if (first.size !== second.size) return false;
  try {
    for (let start = 0; start < first.size; start += CHUNK_BYTES) {
      const chunks = [first, second].map((file) => file.slice(start, start + CHUNK_BYTES).arrayBuffer());
      const [ours, theirs] = (await Promise.all(chunks)).map((chunk) => new Uint8Array(chunk));
      for (let at = 0; at < ours.length; at++) if (ours[at] !== theirs[at]) return false;
    }
    return true;
  } catch {
    return false;
  }
}
