<script setup lang="ts">
import { useRoute } from 'vue-router'
import PageFrame from '../../components/PageFrame.vue'
import { useStoredItems } from '../../stores/stored-items'
import { comparedIds } from '../compare/compared-ids'
import ReportPane from './ReportPane.vue'

const route = useRoute()
const storedItems = useStoredItems()
</script>

<template>
  <PageFrame title="Report of the comparison">
    <template #actions>
      <RouterLink class="button" :to="{ path: '/compare', query: route.query }"
        >Back to the comparison</RouterLink
      >
    </template>
    <ReportPane :subject="{ ids: comparedIds(route) }" :edition="storedItems.revision" />
  </PageFrame>
</template>
