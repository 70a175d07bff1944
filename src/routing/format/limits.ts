/** Cloudflare's limit on a whole URL, applied to the path in every runtime. */
export const MAX_PATH_LENGTH = 16_384

/** The work that one lookup may spend on constraints and splits, in characters examined. */
export const MAX_WORK = 1_000_000

/** The share of that work which one test by a polynomial regex may take. */
export const MAX_REGEX_STEPS = 500_000

export const MAX_SEGMENTS = 128
export const MAX_PLACEHOLDERS = 32
/** Each optional segment doubles the variants of a route. */
export const MAX_OPTIONAL = 8
