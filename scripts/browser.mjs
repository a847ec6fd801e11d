// Fetches Playwright's own Chromium where the machine has none.
import { execSync } from 'node:child_process';
import { chromiumPath } from './chromium.mjs';

if (!chromiumPath) execSync('npx playwright install chromium', { stdio: 'inherit' });
