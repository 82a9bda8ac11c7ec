<script setup lang="ts">
/** Shows why a grid refused an entry. Saving is blocked until it is entered again or dismissed. */
const fault = defineModel<string>({ required: true })
</script>

<template>
  <div class="row">
    <p :key="fault" class="fault grow" role="alert" data-refused>{{ fault }} Nothing was changed.</p>
    <button class="link" @click="fault = ''">Leave it as it was</button>
  </div>
</template>
