import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'
import { atEnd } from '../support/project.js'

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  )
  const found = process.env.CHROMIUM ?? onPath.find(existsSync)
  if (!found) throw new Error('Install Chromium, or set CHROMIUM to the path of a browser.')
  return found
}

export async function launchBrowser() {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-quic'],
  })
  atEnd(() => browser.close())
  return browser
}
