const TENANT = '/t/:tenant'

/** How the routes are served, and the places that middleware can have there. */
const SERVINGS = {
  createApp: ['outside', 'folder', 'route'],
  basePath: ['outside', 'folder', 'route'],
  dispatcher: ['host', 'folder', 'route'],
  mount: ['host', 'outside', 'folder', 'route'],
}

export const PLACEMENTS = Object.entries(SERVINGS).flatMap(([serving, places]) =>
  places.map((place) => ({
    name: `${serving}, ${place}`,
    serving,
    place,
    /** What every URL starts with, ahead of the set-up's own folder. */
    base: serving === 'basePath' || serving === 'mount' ? '/t/acme' : '',
    /** The routes folder that holds the middleware in this place. */
    table: place === 'folder' || place === 'route' ? place : 'bare',
  })),
)

/** The plain Hono app that a placement stands for. */
export function honoApp({ Hono }, { serving, place }, { folder, routes }, parts) {
  const { use, handler, byHand } = parts
  const app = serving === 'basePath' ? new Hono().basePath(TENANT) : new Hono()
  const host = serving === 'mount' ? new Hono() : app
  for (const each of use) {
    if (place === 'host') host.use(each)
    if (place === 'outside') app.use(each)
    if (place === 'folder') app.use(`/${folder}/*`, each)
  }
  for (const [methods, path] of routes)
    app.on(methods, `/${folder}${path}`, ...(place === 'route' ? use : []), handler)
  byHand?.(app, `/${folder}`)
  return serving === 'mount' ? host.route(TENANT, app) : app
}

export function triewayApp({ Hono, createApp, dispatcher, tables }, placement, setUp, parts) {
  const { folder, options } = setUp
  const { serving, place, table } = placement
  const { use, byHand } = parts
  const host = new Hono()
  let app = serving === 'dispatcher' ? host : createApp(tables[table], options)
  if (serving === 'basePath') app = app.basePath(TENANT)
  for (const each of use) {
    if (place === 'host') host.use(each)
    if (place === 'outside') app.use(each)
  }
  if (serving === 'dispatcher') host.use(dispatcher(tables[table], options))
  byHand?.(app, `/${folder}`)
  return serving === 'mount' ? host.route(TENANT, app) : app
}
