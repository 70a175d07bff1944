/**
 * One request of a set-up. `shows` is text in Hono's headers, body or notes that proves that the
 * middleware did its work. The last argument may hold `headers` and a `body` to send, `init` to
 * make them in the Worker, `env`, `follows` to follow redirects, and `differs`.
 */
export function ask(request, status, shows, { headers, body, ...more } = {}) {
  return { request, status, shows, send: headers || body ? { headers, body } : {}, ...more }
}

export const json = (value) => ({
  headers: { 'Content-Type': 'application/json' },
  body: JSON.stringify(value),
})

export const form = (body, headers) => ({
  headers: { 'Content-Type': 'application/x-www-form-urlencoded', ...headers },
  body,
})
