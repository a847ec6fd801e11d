/** Which workspace is this tab's. A Web Lock marks it as taken, so that no two tabs write the same one. */

const tabKey = 'boostlab-workspace';
const lockPrefix = 'boostlab-workspace-';
let release: (() => void) | undefined;

export function newWorkspaceId(): string {
  return `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}`;
}

/** The workspace that this tab had before a reload. */
export function rememberedWorkspace(): string | undefined {
  return sessionStorage.getItem(tabKey) ?? undefined;
}

export function rememberWorkspace(id: string): void {
  sessionStorage.setItem(tabKey, id);
}

/** Takes a workspace in place of the last one. False if another tab has it. */
export async function claim(id: string): Promise<boolean> {
  // Plain HTTP has no locks; a tab then trusts only a workspace that it had before.
  if (!navigator.locks) return id === rememberedWorkspace();
  // After a reload the browser may take a moment to free the old page's lock.
  const options = id === rememberedWorkspace() ? { signal: AbortSignal.timeout(500) } : { ifAvailable: true };
  return new Promise((resolve) => {
    const hold = (lock: Lock | null): Promise<void> | undefined => {
      resolve(lock !== null);
      if (!lock) return undefined;
      release?.();
      return new Promise((free) => {
        release = free;
      });
    };
    navigator.locks.request(lockPrefix + id, options, hold).catch(() => resolve(false));
  });
}

/** The workspaces that are open in some tab. */
export async function claimedWorkspaces(): Promise<Set<string>> {
  const held = (await navigator.locks?.query())?.held ?? [];
  return new Set(held.flatMap(({ name }) => (name?.startsWith(lockPrefix) ? [name.slice(lockPrefix.length)] : [])));
}
