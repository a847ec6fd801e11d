/** Which workspace is this tab's. A Web Lock marks it as taken, so that no two tabs write the same one. */

const tabKey = 'boostlab-workspace';
const lockPrefix = 'boostlab-workspace-';
/** The workspaces that this page has claimed, each with the function that frees its lock. */
const held = new Map<string, () => void>();

/** The workspace that this tab had before a reload. */
export function rememberedWorkspace(): string | undefined {
  return sessionStorage.getItem(tabKey) ?? undefined;
}

export function rememberWorkspace(id: string): void {
  sessionStorage.setItem(tabKey, id);
}

/** False if another tab has the workspace. */
export async function claim(id: string): Promise<boolean> {
  if (held.has(id)) return true;
  // Plain HTTP has no locks; a tab then trusts only a workspace that it had before.
  if (!navigator.locks) return id === rememberedWorkspace();
  // After a reload the browser may take a moment to free the old page's lock.
  const options = id === rememberedWorkspace() ? { signal: AbortSignal.timeout(500) } : { ifAvailable: true };
  return new Promise((resolve) => {
    const hold = (lock: Lock | null): Promise<void> | undefined => {
      resolve(lock !== null);
      if (!lock) return undefined;
      return new Promise((free) => held.set(id, free));
    };
    navigator.locks.request(lockPrefix + id, options, hold).catch(() => resolve(false));
  });
}

export function releaseAllBut(kept: string): void {
  for (const [id, free] of held) {
    if (id === kept) continue;
    held.delete(id);
    free();
  }
}

/** The workspaces that are open in some tab. */
export async function claimedWorkspaces(): Promise<Set<string>> {
  const locks = (await navigator.locks?.query())?.held ?? [];
  return new Set(locks.flatMap(({ name }) => (name?.startsWith(lockPrefix) ? [name.slice(lockPrefix.length)] : [])));
}
