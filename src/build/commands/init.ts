import { writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { approveBuilds } from './init/approvals.js'
import { createFiles } from './init/files.js'
import { completedManifest } from './init/packages.js'
import { type Project, readProject } from './init/project.js'
import { adviceFor, appSteps, ignoreSteps, installStep, manifestSteps } from './init/steps.js'

/** Sets up a Worker. It changes a file that is there only in a project that is still empty. */
export function runInit(dir: string): number {
  const project = readProject(resolve(dir))
  const advice = adviceFor(project)
  if (advice) {
    console.log(`${advice.reason}, so nothing was written.`)
    printSteps(advice.steps)
    return 0
  }
  createFiles(project)
  printSteps(project.kind === 'empty' ? finishNewProject(project) : stepsForExisting(project))
  return 0
}

function finishNewProject(project: Project): string[] {
  const text = JSON.stringify(completedManifest(project), null, 2)
  writeFileSync(join(project.root, 'package.json'), `${text}\n`)
  console.log('added scripts and tools to package.json')
  const { name } = project.manager
  // "bun test" would start Bun's own test runner.
  const run = name === 'bun' ? 'bun run' : name
  const where = project.root === process.cwd() ? '' : ` in ${project.root}`
  return [
    ...approveBuilds(project),
    ...installStep(project),
    ...ignoreSteps(project),
    `Run${where}: ${name} install && ${run} test && ${run} start`,
  ]
}

function stepsForExisting(project: Project): string[] {
  return [
    ...installStep(project),
    ...manifestSteps(project),
    ...(project.kind === 'app' ? appSteps(project) : []),
    ...ignoreSteps(project),
  ]
}

function printSteps(steps: string[]): void {
  const numbered = steps.map((step, i) => `${i + 1}. ${step.replaceAll('\n', '\n     ')}`)
  console.log(
    steps.length ? `\nWhat remains:\n${numbered.join('\n')}` : 'Nothing remains to be added.',
  )
}
