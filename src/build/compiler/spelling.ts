/** The word that `written` is a slip away from: another case, or one wrong key, or two in a long word. */
export function closestTo(written: string, words: readonly string[]): string | undefined {
  const text = written.toLowerCase()
  const within = (slips: (word: string) => number): string | undefined =>
    words.find((word) => isWithin(text, word.toLowerCase(), slips(word)))
  return within(() => 0) ?? within(({ length }) => (length > 8 ? 2 : Number(length > 3)))
}

/** Whether at most `slips` letters are missing, extra, wrong or swapped. */
function isWithin(a: string, b: string, slips: number): boolean {
  if (a === b) return true
  if (!slips || Math.abs(a.length - b.length) > slips) return false
  let at = 0
  while (a[at] === b[at]) at++
  const after = (i: number, j: number): boolean =>
    isWithin(a.slice(at + i), b.slice(at + j), slips - 1)
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at]
  return after(1, 0) || after(0, 1) || after(1, 1) || (isSwap && after(2, 2))
}
