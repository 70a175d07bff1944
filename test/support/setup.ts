// Runs before each test file. Other modules run only once, since the files share their processes.
import { afterAll } from 'vitest'
import { cleanUp } from './clean-up.ts'

afterAll(cleanUp)
