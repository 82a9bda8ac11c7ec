<script setup lang="ts">
import { useRoute } from 'vue-router'
import PageFrame from '../../components/PageFrame.vue'
import { useLibrary } from '../../stores/library'
import { comparedIds } from '../compare/compared-ids'
import ReportPane from './ReportPane.vue'

const route = useRoute()
const library = useLibrary()
</script>

<template>
  <PageFrame title="Report of the comparison">
    <template #actions>
      <RouterLink class="button" :to="{ path: '/compare', query: route.query }"
        >Back to the comparison</RouterLink
      >
    </template>
    <ReportPane :subject="{ ids: comparedIds(route) }" :edition="library.revision" />
  </PageFrame>
</template>
