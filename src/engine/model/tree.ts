/** The threshold of a split that parts blanks from values: every number goes left and missing goes right. */
export const anyNumber = Number.MAX_VALUE;
