import { HTTPException } from 'hono/http-exception'

/** 400: the path holds a malformed escape. */
export class BadRequest extends HTTPException {
  override name = 'BadRequest'
  constructor(message = 'Bad Request') {
    super(400, { message })
  }
}

/** 414: the path is over the limit on length or on backtracking. */
export class UriTooLong extends HTTPException {
  override name = 'UriTooLong'
  constructor(message = 'URI Too Long') {
    super(414, { message })
  }
}
