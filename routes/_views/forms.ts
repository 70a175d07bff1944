import { html } from 'hono/html'
import { url } from 'trieway'
import type { AppContext } from '../_env.js'
import type { Draft } from '../_model/draft.js'
import type { Html } from './layout.js'

export function signInForm(problems: string[] = []): Html {
  return html`<form method="post">
    ${alerts(problems)}
    <label>Password <input type="password" name="password" autocomplete="current-password" required></label>
    <button>Sign in</button>
  </form>`
}

/** With a slug, the form is for a post that exists and can be deleted. */
export function editor(
  c: AppContext,
  { title, body }: Draft,
  slug?: string,
  problems: string[] = [],
): Html {
  return html`<form method="post">
      ${alerts(problems)}
      <label>Title <input name="title" value="${title}" required></label>
      <label>Text <textarea name="body" rows="12" required>${body}</textarea></label>
      <button>Save</button>
    </form>
    ${
      slug &&
      html`<details>
        <summary>Delete this post</summary>
        <form method="post" action="${url(c, '/admin/posts/{slug}/delete', { slug })}">
          <p><button>Delete for good</button></p>
        </form>
      </details>`
    }`
}

function alerts(problems: string[]): Html {
  return html`${problems.map((problem) => html`<p role="alert">${problem}</p>`)}`
}
