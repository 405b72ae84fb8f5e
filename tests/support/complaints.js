/** Output that fails a test even when its assertions hold. */
export const COMPLAINT =
  /-(CRITICAL|WARNING|ERROR) \*\*|JS ERROR|JS WARNING|\*\* \(.*(CRITICAL|WARNING)/;
