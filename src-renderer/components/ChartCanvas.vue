<script setup lang="ts">
import { chartConfig } from '@shared/views/chart/config'
import type { ChartSpec } from '@shared/views/tree'
import { Chart } from 'chart.js'
import { onBeforeUnmount, onMounted, toRaw, useTemplateRef, watch } from 'vue'
import { useTheme } from '../stores/theme'

const props = defineProps<{ spec: ChartSpec; label: string }>()
const appearance = useTheme()
const frame = useTemplateRef('frame')
const canvas = useTemplateRef('canvas')
let chart: Chart | undefined
let inSight = false
let current = false

/** Redraws in place, so that a chart that follows live results never blanks. */
function draw(): void {
  if (!inSight || current || !canvas.value) return
  current = true
  const config = chartConfig(toRaw(props.spec), appearance.theme)
  const options = {
    ...config.options,
    responsive: true,
    maintainAspectRatio: false,
    animation: false as const,
  }
  if (chart) {
    chart.data = config.data
    chart.options = options
    chart.update()
  } else {
    chart = new Chart(canvas.value, { ...config, options })
  }
}

// A fit has dozens of figures, so only those in or near view are drawn. VueUse's observer cannot be used: it has no
// `scrollMargin`, which a pane that scrolls needs.
const observer = new IntersectionObserver(
  (entries) => {
    inSight = entries.at(-1)?.isIntersecting ?? false
    draw()
  },
  { scrollMargin: '300px' },
)

watch([() => props.spec, () => appearance.theme], () => {
  current = false
  draw()
})
onMounted(() => frame.value && observer.observe(frame.value))
onBeforeUnmount(() => {
  observer.disconnect()
  chart?.destroy()
})
</script>

<template>
  <div ref="frame" class="chart"><canvas ref="canvas" role="img" :aria-label="label" /></div>
</template>

<style scoped>
.chart {
  position: relative;
}

canvas {
  position: absolute;
}
</style>
