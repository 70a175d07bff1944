export class DuplicateTitle extends Error {
  constructor(title: string) {
    super(`There is already a post with the title “${title}”.`)
  }
}
