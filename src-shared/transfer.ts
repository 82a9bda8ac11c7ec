/** The most file content that the page sends to the service in one call. */
export const TRANSFER_BYTES = 100 * 2 ** 20
