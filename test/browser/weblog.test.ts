import { join } from 'node:path'
import { expect, test } from 'vitest'
import { bundleWeblog, startWeblog } from '../support/weblog.js'
import { launchBrowser } from './launch.js'

const TITLE = `<em>100%</em> "quoted" & it's fine`
const SIZES = { phone: { width: 375, height: 667 }, desktop: { width: 1280, height: 720 } }

test('an author signs in, writes, fails validation, edits and deletes', {
  timeout: 180_000,
}, async () => {
  const weblog = await startWeblog(bundleWeblog(), { ADMIN_PASSWORD: 'right' })
  const browser = await launchBrowser()
  const page = await browser.newPage({ baseURL: (await weblog.miniflare.ready).href })
  const blocked = []
  page.on(
    'console',
    (message) => message.text().includes('Content Security Policy') && blocked.push(message.text()),
  )

  /** Checks the heading and the width in each look. SCREENSHOTS names a folder for pictures. */
  const see = async (name, heading) => {
    await expect.poll(() => page.locator('h1').textContent()).toBe(heading)
    for (const [size, viewport] of Object.entries(SIZES)) {
      for (const colorScheme of ['light', 'dark']) {
        await page.setViewportSize(viewport)
        await page.emulateMedia({ colorScheme })
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
          viewport.width,
        )
        const folder = process.env.SCREENSHOTS
        if (folder)
          await page.screenshot({ path: join(folder, `${name}-${size}-${colorScheme}.png`) })
      }
    }
  }
  const press = (name) => page.getByRole('button', { name, exact: true }).click()

  await page.goto('/admin/new')
  await see('sign-in', 'Sign in')
  await page.getByLabel('Password').fill('right')
  await press('Sign in')
  await see('new', 'New post')

  await page.getByLabel('Title').fill('   ')
  await page.getByLabel('Text').fill('First words.\n\n</textarea><script>alert(1)</script>')
  await press('Save')
  await see('invalid', 'Not saved')
  expect(await page.getByRole('alert').textContent()).toBe('The title must not be empty.')
  expect(await page.getByLabel('Text').inputValue()).toContain('</textarea>')
  await page.getByLabel('Title').fill(TITLE)
  await press('Save')
  await see('post', TITLE)

  await page.goto('/')
  await see('home', 'Latest posts')
  const feedTitle = await page.evaluate(
    (xml) =>
      new DOMParser().parseFromString(xml, 'application/xml').querySelector('entry > title')
        .textContent,
    await (await weblog.fetch('/feed.xml')).text(),
  )
  expect(feedTitle).toBe(TITLE)

  await page.getByRole('link', { name: 'Search' }).click()
  await page.getByRole('searchbox').fill('%')
  await press('Search')
  await expect.poll(() => page.locator('h2').allTextContents()).toEqual([TITLE])
  await see('search', 'Search')

  await page.getByRole('link', { name: TITLE }).click()
  await page.getByRole('link', { name: 'Edit' }).click()
  expect(await page.getByLabel('Title').inputValue()).toBe(TITLE)
  await page.getByLabel('Title').fill('Привет, 世界')
  await press('Save')
  await expect.poll(() => page.locator('h1').textContent()).toBe('Привет, 世界')
  const postUrl = page.url()

  await page.getByRole('link', { name: 'Edit', exact: true }).click()
  await page.getByText('Delete this post').click()
  await see('edit', 'Edit post')
  await press('Delete for good')
  await page.waitForURL('/')
  await page.goto(postUrl)
  await see('404', '404 Not Found')
  await page.getByRole('link', { name: 'Write' }).click()
  await page.getByLabel('Title').fill('Привет, мир')
  await page.getByLabel('Text').fill('Первые слова.')
  await press('Save')
  await see('cyrillic', 'Привет, мир')
  expect(decodeURI(page.url())).toMatch(/\/posts\/привет-мир$/)

  await page.goto('/admin/posts/hello-edge')
  await page.context().clearCookies()
  await press('Save')
  await see('403', '403 Forbidden')
  await page.goto('/sign-out')
  await see('405', '405 Method Not Allowed')
  await weblog.db.exec('DROP TABLE posts')
  await page.goto('/')
  await see('500', '500 Internal Server Error')
  expect(blocked).toEqual([])
})
