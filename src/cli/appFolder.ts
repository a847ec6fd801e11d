import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Refusal } from '../node';

/** The built page, which lies beside the built command. */
export function appFolder(): string {
  const root = join(dirname(fileURLToPath(import.meta.url)), '..', 'app');
  if (!existsSync(join(root, 'index.html')))
    throw new Refusal('appNotBuilt', 'The app is not built. Run npm run build.');
  return root;
}
