<script setup lang="ts">
import type { Part, Role } from '@shared/stock/loading'
import { computed, ref } from 'vue'
import AppIcon from '../../../components/AppIcon.vue'
import { ownValue, withPart } from '../draft'
import { useDataEditor } from '../data-editor'
import { FORMAT_LABELS, LAYOUT_LABELS, partTitle, ROLE_LABELS, rolesFor } from './labels'
import PartOptions from './PartOptions.vue'

const { part } = defineProps<{ part: Part }>()
const { draft, change, editable, panes, parts } = useDataEditor()
const open = ref(false)

const role = computed({
  get: () => ownValue(draft.value.choices.parts, part.id)?.role ?? part.role,
  set: (chosen: Role) => change(withPart(draft.value, part.id, { role: chosen })),
})
const roles = computed(() => rolesFor(part))
const folderOf = (file: string): string => file.slice(0, file.lastIndexOf('/') + 1)
/** Its folder, unless that is the catch's. Files in different folders often share a name. */
const folder = computed(() => {
  const lead =
    parts.value.find(({ role }) => role === 'catch') ?? parts.value.find(({ role }) => role === 'stock')
  const [own, home] = [part.file, lead?.file ?? ''].map(folderOf)
  return own === home || own === '' ? undefined : `In ${own.startsWith(home) ? own.slice(home.length) : own}`
})
const facts = computed(() =>
  [folder.value, part.summary, part.layout ? LAYOUT_LABELS[part.layout] : FORMAT_LABELS[part.format]]
    .filter(Boolean)
    .join(' · '),
)
</script>

<template>
  <li :data-part="part.id">
    <div class="row">
      <button class="link title grow truncate" :title="`Show ${part.id}`" @click="panes.showPart(part)">
        {{ partTitle(part) }}
      </button>
      <select v-model="role" class="input role" :aria-label="`Role of ${part.id}`" :disabled="!editable">
        <option v-for="name in roles" :key="name" :value="name">{{ ROLE_LABELS[name] }}</option>
      </select>
      <button
        v-if="editable"
        class="button quiet icon"
        :aria-label="`Options for ${part.id}`"
        title="Layout and other options"
        :aria-expanded="open"
        @click="open = !open"
      >
        <AppIcon name="chevron" :class="open ? 'up' : 'down'" :size="13" />
      </button>
    </div>
    <p v-if="facts" class="small numeric">{{ facts }}</p>
    <p class="small muted">{{ part.reason }}</p>
    <PartOptions v-if="open" :part="part" />
  </li>
</template>

<style scoped>
li {
  padding: 8px 0;
  border-top: 1px solid var(--border);
  overflow-wrap: anywhere;
}

.row {
  gap: 4px;
}

.row .title {
  flex: 1;
  color: var(--text);
  font-weight: 600;
}

.role {
  width: 168px;
  min-height: 26px;
  padding-block: 2px;
}

.down {
  rotate: 90deg;
}

.up {
  rotate: -90deg;
}
</style>
