<script setup lang="ts">
import type { FitTarget } from '@shared/api'
import type { Additions, Fit } from '@shared/results/runs'
import { checksSections } from '@shared/views/checks'
import { computed } from 'vue'
import ViewNodes from '../../components/ViewNodes.vue'
import AdditionProgress from './AdditionProgress.vue'

const props = defineProps<{ target: FitTarget; fit: Fit }>()
const emit = defineEmits<{ done: [fit: Fit, additions: Additions] }>()
const nodes = computed(() => checksSections(props.fit).at(0)?.children)
</script>

<template>
  <div class="page stack">
    <ViewNodes v-if="nodes" :nodes="nodes" />
    <template v-else>
      <p class="about">
        The checks refit the model some hundreds of times: to simulated data, with years and surveys left out,
        and from other starting values. They go on while you look at something else.
      </p>
      <AdditionProgress
        name="checks"
        :target="target"
        :fit="fit"
        automatic
        @done="(source, additions) => emit('done', source, additions)"
      />
    </template>
  </div>
</template>

<style scoped>
.about {
  max-width: 720px;
}
</style>
