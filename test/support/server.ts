import { spawn } from 'node:child_process'
import { randomInt } from 'node:crypto'
import { createServer } from 'node:net'
import { expect } from 'vitest'
import { atEnd } from './project.js'

/** Below the ports that the system hands out, of which workerd takes several as it starts. */
export async function freePort() {
  const port = randomInt(11_000, 16_000)
  const server = createServer()
  const isFree = await new Promise((resolve) => {
    server.once('error', () => resolve(false)).listen(port, '127.0.0.1', () => resolve(true))
  })
  if (!isFree) return freePort()
  await new Promise((resolve) => server.close(resolve))
  return port
}

/** Starts a command that serves on loopback, and ends it and its children after the file's tests. */
export function startServer(cwd, command, args, port) {
  const child = spawn(command, args, { cwd, detached: true, stdio: ['ignore', 'pipe', 'pipe'] })
  const exited = new Promise((resolve) => child.on('close', resolve))
  const stop = () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid)
    return exited
  }
  atEnd(stop)
  let output = ''
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk
    })
  }
  const textAt = (path) =>
    fetch(`http://127.0.0.1:${port}${path}`, { signal: AbortSignal.timeout(5000) }).then(
      (response) => response.text(),
      () => output,
    )
  return {
    stop,
    output: () => output,
    fetch: (path, init) => fetch(`http://127.0.0.1:${port}${path}`, init),
    eventually: (path) => expect.poll(() => textAt(path), { timeout: 45_000, interval: 250 }),
  }
}
