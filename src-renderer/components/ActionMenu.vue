<script setup lang="ts">
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from 'reka-ui'
import AppIcon from './AppIcon.vue'
import type { IconName } from './icons'
import type { MenuItem } from './menu-item'

const { icon = 'more' } = defineProps<{
  label: string
  items: MenuItem[]
  icon?: IconName
  disabled?: boolean
  /** Shows its label, in place of an icon. */
  worded?: boolean
}>()
</script>

<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger
      class="button menu-trigger"
      :class="worded ? 'small' : 'quiet icon'"
      :aria-label="label"
      :title="label"
      :disabled="disabled"
    >
      <template v-if="worded">{{ label }}…</template>
      <AppIcon v-else :name="icon" />
    </DropdownMenuTrigger>
    <DropdownMenuPortal to="main">
      <DropdownMenuContent class="menu" align="end" :side-offset="4" :collision-padding="8">
        <DropdownMenuItem
          v-for="item in items"
          :key="item.label"
          class="menu-item"
          :class="{ danger: item.danger }"
          @select="item.run()"
        >
          {{ item.label }}
        </DropdownMenuItem>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>

<style>
.menu {
  z-index: 30;
  min-width: 160px;
  padding: 4px;
  border: 1px solid var(--border);
  border-radius: 8px;
  outline: none;
  background: var(--surface);
  box-shadow: var(--shadow);
}

.menu-item {
  padding: 5px 10px;
  border-radius: 5px;
  outline: none;
  font-size: 13px;
  cursor: pointer;
}

.menu-item[data-highlighted] {
  background: var(--accent-soft);
}

.menu-item.danger {
  color: var(--danger);
}
</style>
