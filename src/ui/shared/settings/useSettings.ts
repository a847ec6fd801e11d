import type { SettingValue } from '../../../engine/settings/resolve';
import type { SettingName } from '../../../engine/settings/types';
import { settingValue } from '../state/settingValues';
import { useApp } from '../state/store';

export function useSetting(name: SettingName): SettingValue | undefined {
  return useApp((state) => settingValue(state, name));
}
