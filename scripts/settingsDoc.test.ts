import { expect, test } from 'vitest';
import { settingsDoc } from './settingsDoc';

test('docs/settings.md says what the settings table says', async () => {
  await expect(settingsDoc()).toMatchFileSnapshot('../docs/settings.md');
});
