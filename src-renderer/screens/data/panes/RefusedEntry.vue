<script setup lang="ts">
/** What a grid would not take. Saving waits until it is entered again or dismissed. */
const fault = defineModel<string>({ required: true })
</script>

<template>
  <div class="row">
    <p :key="fault" class="fault grow" role="alert" data-refused>{{ fault }} Nothing was changed.</p>
    <button class="link" @click="fault = ''">Leave it as it was</button>
  </div>
</template>
