export const style = `
:root { color-scheme: light dark; --accent: light-dark(#0b57d0, #8ab4f8); --muted: light-dark(#5f6368, #a8adb3); --danger: light-dark(#b3261e, #f2b8b5) }
* { box-sizing: border-box }
body { font: 1.0625rem/1.6 system-ui, sans-serif; max-width: 42rem; margin: 0 auto; padding: 1.25rem 1.25rem 4rem; overflow-wrap: anywhere }
header, nav, .row { display: flex; flex-wrap: wrap; gap: .5rem .875rem; align-items: center }
header { justify-content: space-between; padding-bottom: 1rem; border-bottom: 1px solid #8884 }
header > a { color: inherit; font-weight: 700 }
a, nav button { color: var(--accent); text-decoration: none }
a:hover, nav button:hover { text-decoration: underline }
h1, h2 { line-height: 1.25; margin: 2rem 0 .25rem }
h1 { margin-bottom: .75rem }
h2 { font-size: 1.25rem }
time, .muted { color: var(--muted) }
.text { white-space: pre-wrap }
label { display: block; margin: 1rem 0; font-weight: 600 }
input, textarea, button { font: inherit; font-weight: 400; padding: .45rem .75rem; border: 1px solid #888; border-radius: .375rem }
label input, textarea { display: block; width: 100% }
.row input { flex: 1; min-width: 0 }
button { background: var(--accent); color: Canvas; border-color: transparent; cursor: pointer }
nav button { background: none; padding: 0; border: 0 }
details { margin-top: 2rem; color: var(--danger) }
details button { background: var(--danger) }
summary { cursor: pointer }
[role=alert] { color: var(--danger); border-left: 3px solid; padding-left: .75rem }
`
