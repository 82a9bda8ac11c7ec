import { useLocalStorage, usePreferredDark } from '@vueuse/core'
import { defineStore } from 'pinia'
import { computed, watchEffect } from 'vue'

const PREFERENCES = ['system', 'light', 'dark'] as const
type Preference = (typeof PREFERENCES)[number]

export const useTheme = defineStore('theme', () => {
  const systemIsDark = usePreferredDark()
  const preference = useLocalStorage<Preference>('taufit.theme', 'system', {
    listenToStorageChanges: false,
    serializer: { read: (stored) => PREFERENCES.find((name) => name === stored) ?? 'system', write: String },
  })
  const theme = computed(() => {
    if (preference.value !== 'system') return preference.value
    return systemIsDark.value ? 'dark' : 'light'
  })
  watchEffect(() => (document.documentElement.dataset.theme = theme.value))

  return { preference, theme }
})
