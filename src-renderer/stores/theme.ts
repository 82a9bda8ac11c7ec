import { defineStore } from 'pinia'
import { computed, ref, watchEffect } from 'vue'

const PREFERENCES = ['system', 'light', 'dark'] as const
const STORAGE_KEY = 'taufit.theme'

export const useTheme = defineStore('theme', () => {
  const systemQuery = matchMedia('(prefers-color-scheme: dark)')
  const systemIsDark = ref(systemQuery.matches)
  systemQuery.addEventListener('change', ({ matches }) => (systemIsDark.value = matches))

  const preference = ref(PREFERENCES.find((name) => name === localStorage.getItem(STORAGE_KEY)) ?? 'system')
  const theme = computed(() => {
    if (preference.value !== 'system') return preference.value
    return systemIsDark.value ? 'dark' : 'light'
  })

  watchEffect(() => {
    document.documentElement.dataset.theme = theme.value
    localStorage.setItem(STORAGE_KEY, preference.value)
  })

  return { preference, theme }
})
